"""Several ranks, under a real mpirun."""

import json
import shutil
import signal
import sqlite3
import subprocess

from harness import (
    BUILD,
    LIMEN,
    SAMPLES,
    SOLVER,
    Case,
    black_box,
    normal,
    numbers,
    resisted,
    solved,
    standard,
    wait_until,
)

# Over TCP on the loopback, as between machines.
MPIRUN = ["mpirun", "--oversubscribe", "--bind-to", "none", "--mca", "pml", "ob1"]
MPIRUN += ["--mca", "btl", "self,tcp", "--mca", "btl_tcp_if_include", "lo"]
MPIRUN += ["--mca", "oob_tcp_if_include", "lo", "--mca", "odls_base_sigkill_timeout", "0"]


class Ranks(Case):
    def setUp(self):
        super().setUp()
        # Open MPI never frees all that it takes.
        self.environment["ASAN_OPTIONS"] += ":detect_leaks=0"
        self.environment.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")

    def launch(self, *arguments):
        process = subprocess.Popen(
            [*MPIRUN, *map(str, arguments)],
            cwd=self.folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
        )
        self.addCleanup(process.kill)
        return process

    def finish(self, process, code=0):
        output, errors = process.communicate(timeout=240)
        self.assertEqual(process.returncode, code, errors)
        return json.loads(output[: output.rindex("}") + 1])

    def shared(self, study, *flags, code=0):
        command = (LIMEN, "run", self.path_of(study), "--json", *flags)
        return self.finish(self.launch("-n", 3, *command), code)

    def assert_same(self, study, *flags, code=0):
        alone, shared = self.result(study, *flags, code=code), self.shared(study, *flags, code=code)
        alone.pop("journal", None)
        shared.pop("journal", None)
        self.assertEqual(shared, alone)
        return shared

    def test_sampling_gives_the_same_numbers(self):
        self.assert_same(SAMPLES / "beam_flexure.json", "--method", "mc", "--samples", 3000000)
        self.assert_same(standard({"a": "3 - u1", "b": "3 - u2"}), "--method", "lhs")

    def test_failed_points_are_told_the_same(self):
        study = standard("sqrt(4.6 - u1) - 1", method={"name": "mc", "samples": 3000000})
        self.assertGreater(self.assert_same({**study, "on_error": "bound"})["failed_calls"], 0)
        alone, shared = self.result(study, code=3), self.shared(study, code=3)
        self.assertEqual(shared["message"], alone["message"])

    def test_a_sweep_of_a_plug_in_with_a_field(self):
        study = black_box(standard("d - u1 - u2", constants={"d": 2}))
        study["models"]["box"]["config"] = {"inputs": ["a"], "g": "a"}
        study["models"]["box"].update(inputs={"a": "d - u1 - mean(E)"}, isolate=True)
        study["fields"] = {"E": {**normal(), "cells": [8], "size": [4], "theta": 1}}
        self.assert_same({**study, "sweep": {"over": {"d": [1, 2, 3, 4]}}}, "--cov", 0.1)

    def test_ranks_share_nothing_but_the_solver(self):
        """Each has a scratch folder of its own, and only the first can see the study."""
        log = self.folder / "log"
        script = f'echo "$OMPI_COMM_WORLD_RANK $PWD" >> {log}'
        script += f"; exec {SOLVER} sleep=20 fault=nan above=330"
        model = {"command": ["sh", "-c", script], "inputs": ["R", "S"], "outputs": ["ratio"]}
        study = self.write("own/study.json", resisted({**model, "batch": 2, "on_error": "bound"}))
        flags = ["--json", "--method", "mc", "--samples", 30]
        ranks = []
        for rank, place in enumerate(("own", ".", ".")):
            (self.folder / f"disk{rank}").mkdir()
            ranks += [
                ":",
                "-n",
                1,
                "-wdir",
                self.folder / place,
                "-x",
                f"TMPDIR={self.folder}/disk{rank}",
            ]
            ranks += [LIMEN, "run", "study.json", *flags]
        shared = self.finish(self.launch(*ranks[1:]))
        runs = [line.split() for line in log.read_text().splitlines()]
        self.assertEqual({rank for rank, _ in runs}, {"0", "1", "2"})
        self.assertTrue(all(f"/disk{rank}/" in folder for rank, folder in runs), runs)
        self.assertEqual((shared["journal"]["recorded"], shared["calls"]), (30, 30))
        self.assertGreater(shared["failed_calls"], 0)
        self.assertEqual(numbers(shared), numbers(self.result(study, *flags[1:])))

    def test_another_solver_on_one_machine_is_refused(self):
        for name, digits in (("ours", 17), ("theirs", 3)):
            self.write(
                f"{name}/solver", f"#!/bin/sh\nexec {SOLVER} sleep=50 digits={digits}", 0o755
            )
        study = solved(batch=1)
        study["models"]["m"]["command"] = ["solver"]
        ranks = []
        for name in ("ours", "theirs"):
            ranks += [":", "-n", 1, "-x", f"PATH={self.folder / name}:/usr/bin:/bin", LIMEN, "run"]
            ranks += [self.path_of(study), "--json", "--method", "mc", "--samples", 8]
        self.assert_says(self.finish(self.launch(*ranks[1:]), 3), "on rank 1", "differ from rank 0")

    def test_a_killed_job_goes_on(self):
        study, flags = solved("sleep=30", batch=1), ("--method", "mc", "--samples", 60)

        def recorded():
            try:
                with sqlite3.connect(
                    f"file:{self.folder}/study.journal?mode=ro", uri=True
                ) as journal:
                    return journal.execute("select count(*) from evaluations").fetchone()[0]
            except sqlite3.Error:
                return 0

        job = self.launch("-n", 3, LIMEN, "run", self.path_of(study), *flags)
        wait_until(lambda: recorded() >= 6)
        job.send_signal(signal.SIGTERM)
        job.communicate(timeout=60)
        wait_until(lambda: not self.processes_alive())
        finished = recorded()
        self.assertLess(finished, 60)
        resumed = self.shared(study, *flags, "--resume")
        self.assertEqual((resumed["journal"]["reused"], resumed["failed_calls"]), (finished, 0))
        self.assertEqual(
            numbers(resumed), numbers(self.result(solved(), *flags, "--journal", "none"))
        )

    def test_a_solver_may_use_mpi_itself(self):
        source = "#include <mpi.h>\nint main(void) { return MPI_Init(0, 0) || MPI_Finalize(); }"
        subprocess.run(
            ["mpicc", self.write("own.c", source), "-o", self.folder / "own"], check=True
        )
        study = solved(
            env={
                "OMPI_MCA_pml": "ob1",
                "OMPI_MCA_btl": "self",
                "OMPI_MCA_ess_singleton_isolated": "1",
            }
        )
        # Open MPI programs that share a TMPDIR now and then remove each other's session folder.
        own = f"TMPDIR=$PWD {self.folder}/own"
        study["models"]["m"]["command"] = ["sh", "-c", f"{own} && exec {SOLVER}"]
        self.assertEqual(self.shared(study, "--method", "mc", "--samples", 3)["failed_calls"], 0)

    def test_the_batch_script(self):
        self.environment["PATH"] = f"{BUILD}:{self.environment['PATH']}"
        self.environment.update(SLURM_NTASKS="2", OMPI_MCA_rmaps_base_oversubscribe="1")
        self.environment.update(OMPI_MCA_pml="ob1", OMPI_MCA_btl="self,vader")
        script = [SAMPLES / "cluster/slurm.sh", self.path_of(solved()), "--method", "form"]
        subprocess.run(script, env=self.environment, check=True, capture_output=True, timeout=240)
        result = json.loads((self.folder / "study.out/result.json").read_text())
        self.assertAlmostEqual(result["beta"], 1.9, places=5)

    def test_a_bad_study_is_told_once(self):
        job = self.launch("-n", 3, LIMEN, "run", self.path_of(standard("3 - u9")))
        _, errors = job.communicate(timeout=240)
        self.assertEqual((job.returncode, errors.count('unknown name "u9"')), (2, 1))

    def test_one_process_never_loads_mpi(self):
        done = self.limen("run", SAMPLES / "plastic_hinge.json", env={"LD_DEBUG": "files"})
        self.assertIn("liblimen", done.stderr)
        self.assertNotIn("libmpi", done.stderr)

    def test_without_the_module_ranks_do_not_each_run_the_study(self):
        shutil.copy(LIMEN, self.folder)
        shutil.copytree(
            BUILD / "lib", self.folder / "lib", ignore=shutil.ignore_patterns("limen", "*.a")
        )
        job = self.launch("-n", 2, self.folder / "limen", "run", SAMPLES / "plastic_hinge.json")
        _, errors = job.communicate(timeout=240)
        self.assertEqual(job.returncode, 2)
        self.assertIn("built without MPI", errors)
