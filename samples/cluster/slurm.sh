#!/bin/bash
# sbatch samples/cluster/slurm.sh STUDY [options]
#
# A job that is killed, by its time limit or to make room, goes on from the journal when it is
# requeued or submitted again.
#SBATCH --job-name=limen
#SBATCH --ntasks=64
#SBATCH --cpus-per-task=1
#SBATCH --time=12:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
study=${1:?name a study}

# Each solver runs in a folder under TMPDIR, which should be the machine's own disk.
export TMPDIR=${SLURM_TMPDIR:-/tmp}
export OMP_NUM_THREADS=1

mpirun -n "$SLURM_NTASKS" limen run "$study" --resume --out "${study%.json}.out" "${@:2}"
