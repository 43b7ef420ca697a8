/* The limen program: a client of limen/limen.h. */
#include "base/error.h"
#include "base/text.h"
#include "cli/arguments.h"
#include "cli/failure.h"
#include "cli/init.h"
#include "cli/progress.h"
#include "cli/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Absent if another BLAS stands in for OpenBLAS. */
extern void openblas_set_num_threads(int count) __attribute__((weak));
extern int blas_thread_shutdown_(void) __attribute__((weak));

/* Plug-ins, Fortran ones above all, print as they please. Their standard output is sent to standard
 * error, and the stream returned is the real one, for the result alone. */
static FILE *reserve_standard_output(void)
{
    int copy = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
    FILE *stream = copy >= 0 ? fdopen(copy, "w") : NULL;
    if (!stream)
        return stdout;
    dup2(STDERR_FILENO, STDOUT_FILENO);
    return stream;
}

static bool print_result(const limen_result *result, const cli_arguments *arguments, FILE *output)
{
    if (arguments->json)
        fprintf(output, "%s\n", limen_result_json(result));
    else
        fputs(limen_result_summary(result), output);
    bool written = fflush(output) == 0 && !ferror(output);
    if (!written)
        fprintf(stderr, "limen: error: cannot write the result: %s\n", limen_errno_text(errno));
    /* With --quiet, warnings are dropped only where the result itself still holds them. */
    const char *warning = NULL;
    for (size_t i = 0;
         !(arguments->quiet && arguments->json) && (warning = limen_result_warning(result, i)); i++)
        fprintf(stderr, "limen: warning: %s\n", warning);
    if (limen_result_status(result) != LIMEN_OK)
        fprintf(stderr, "limen: error: %s\n", limen_result_message(result));
    return written;
}

/* Asked before the run, which may take a week. A folder that is yet to be made needs its parent. */
static void check_out_folder(cli_arguments *arguments)
{
    char path[PATH_MAX];
    bool fits = limen_format(path, sizeof path, "%s%s/", *arguments->out == '/' ? "" : "./",
                             arguments->out) < sizeof path;
    int failure = !fits ? ENAMETOOLONG : ENOENT;
    for (char *slash; *arguments->out && failure == ENOENT && (slash = strrchr(path, '/'));
         *slash = '\0') {
        slash[1] = '\0';
        failure = access(path, W_OK | X_OK) == 0 ? 0 : errno;
    }
    if (failure)
        limen_format(arguments->complaint, sizeof arguments->complaint,
                     "--out %.300s: %s; name a folder that you may write in", arguments->out,
                     limen_errno_text(failure));
}

/* A run that never began, or was cut short, leaves an earlier one's files alone. */
static bool write_files(const limen_result *result, const char *folder)
{
    limen_status status = limen_result_status(result);
    int failure = !folder || status == LIMEN_INVALID || status == LIMEN_INTERRUPTED
                      ? 0
                      : limen_result_write(result, folder);
    if (failure)
        fprintf(stderr, "limen: error: cannot write the files in %s: %s\n", folder,
                limen_errno_text(failure));
    return !failure;
}

static void note_step(void *context, const limen_progress *progress)
{
    (void)context;
    cli_blame_plugin(progress->method);
}

static limen_status call_engine(limen_problem *problem, const cli_arguments *arguments,
                                limen_result **result)
{
    if (arguments->command == CLI_RUN)
        return limen_problem_run(problem, result);
    if (arguments->command == CLI_CHECK)
        return limen_problem_check(problem, result);
    if (arguments->command == CLI_FIELD)
        return limen_problem_write_fields(problem, arguments->out, result);
    cli_blame_plugin("loading");
    if (!arguments->plugin)
        return limen_plugin_list(result);
    if (!arguments->verify)
        return limen_plugin_describe(arguments->plugin, arguments->config, result);
    limen_problem_set_progress(problem, note_step, NULL);
    return limen_problem_verify_plugin(problem, arguments->plugin, arguments->config, result);
}

static limen_status perform(limen_problem *problem, const cli_arguments *arguments)
{
    FILE *output = reserve_standard_output();
    bool drawn = false;
    if (!arguments->quiet && isatty(STDERR_FILENO))
        limen_problem_set_progress(problem, cli_progress_draw, &drawn);
    if (arguments->path)
        limen_problem_load_file(problem, arguments->path);

    limen_result *result = NULL;
    if (arguments->command != CLI_PLUGINS || arguments->verify)
        cli_cancel_on_signals(problem);
    cli_watch_for_sudden_ends(arguments->json ? output : NULL);
    limen_status status = call_engine(problem, arguments, &result);
    cli_stop_watching();
    cli_cancel_on_signals(NULL);
    if (drawn)
        cli_progress_erase();
    bool saved = arguments->command == CLI_FIELD || write_files(result, arguments->out);
    if (!(print_result(result, arguments, output) && saved) && status == LIMEN_OK)
        status = LIMEN_INVALID;
    limen_result_destroy(result);
    fclose(output);
    return status;
}

/* True on a rank other than the first, once the job is over. Only the first reads or writes
 * anything. */
static bool serve_first_rank(limen_problem *problem)
{
    int32_t served = 0;
    int output = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
    if (output >= 0)
        dup2(STDERR_FILENO, STDOUT_FILENO);
    cli_cancel_on_signals(problem);
    limen_problem_join_ranks(problem, &served);
    cli_restore_signals();
    if (output >= 0 && !served)
        dup2(output, STDOUT_FILENO);
    if (output >= 0)
        close(output);
    return served;
}

int main(int count, char **words)
{
    limen_problem *problem = limen_problem_create();
    limen_status status = LIMEN_OK;
    cli_arguments arguments;
    cli_parse(count, words, problem, &arguments);
    /* Our workers are the parallelism, and a threaded factorisation could round differently. */
    if (openblas_set_num_threads)
        openblas_set_num_threads(1);
    /* Its idle threads would spin for 0.1 s each. It starts them again if a plug-in wants them. */
    if (blas_thread_shutdown_)
        blas_thread_shutdown_();
    if (arguments.command <= CLI_FIELD && serve_first_rank(problem)) {
        limen_problem_destroy(problem);
        return LIMEN_OK;
    }
    if (arguments.out && !arguments.complaint[0] && arguments.command <= CLI_FIELD)
        check_out_folder(&arguments);
    if (count <= 1) {
        fputs(CLI_USAGE, stderr);
        status = LIMEN_INVALID;
    } else if (arguments.complaint[0]) {
        cli_print_failure(LIMEN_INVALID, arguments.complaint, arguments.json ? stdout : NULL);
        status = LIMEN_INVALID;
    } else if (arguments.command == CLI_HELP) {
        fputs(CLI_USAGE, stdout);
    } else if (arguments.command == CLI_INIT) {
        status = cli_init(arguments.kind, arguments.path);
    } else if (arguments.command == CLI_VERSION) {
        printf("limen %s\n", limen_version());
    } else {
        status = perform(problem, &arguments);
    }
    limen_problem_destroy(problem);
    return (int)status;
}
