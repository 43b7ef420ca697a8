#include "cli/arguments.h"

#include "base/arena.h"
#include "base/suggest.h"
#include "base/text.h"

#include <string.h>

const char CLI_USAGE[] =
    "limen: how likely is this structure to fail?\n"
    "\n"
    "Usage:\n"
    "  limen run STUDY [options]     find the reliability index beta and the probability pf\n"
    "  limen check STUDY [options]   show the study as understood, and evaluate it at the means\n"
    "  limen field STUDY [options]   write realisations of its random fields as CSV and VTK\n"
    "  limen plugins [NAME]          list the plug-ins, or show one's inputs and outputs\n"
    "  limen plugins NAME --verify   test that a plug-in keeps the rules of limen/plugin.h\n"
    "  limen init KIND DIR           write a starter: formula, plugin-c, plugin-fortran,\n"
    "                                fel, template, dakota or library\n"
    "  limen --help | --version\n"
    "\n"
    "Options, which override the study:\n"
    "  --method NAME      auto (the default), mvfosm, fosm, form, sorm,\n"
    "                     mc, lhs, is, subset, directional, surface or kriging\n"
    "  --samples N        draw exactly N samples\n"
    "  --cov X            or sample until pf has this coefficient of variation (default 0.02)\n"
    "  --max-calls N      evaluate the model at no more than N points\n"
    "  --starts N         search for design points from N starting points\n"
    "  --batch N          kriging: choose N runs at a time, to keep N cores busy\n"
    "  --correction N     remove a surrogate's bias with N more runs\n"
    "  --seed N           of the random numbers (default 1)\n"
    "  --jobs N           work on N cores (default all); the numbers do not depend on it\n"
    "  --set NAME=VALUE   replace a constant; may be repeated\n"
    "  --journal FILE     record the model's runs here (default for programs: STUDY.journal), or "
    "none\n"
    "  --resume           reuse the runs that the journal holds\n"
    "  --json             print the result as JSON, and nothing else, on standard output\n"
    "  --out DIR          also write report.html, result.json and CSV tables there\n"
    "  --quiet            show no progress; with --json, warnings stay in the result alone\n"
    "\n"
    "Options of field; --seed, --set, --json and --quiet apply too:\n"
    "  --samples N        write the fields of Monte Carlo's first N samples (default 1)\n"
    "  --out DIR          into this folder (default realisations)\n"
    "\n"
    "Options of plugins, whose NAME may be a path; --json and --quiet apply too:\n"
    "  --config JSON      the plug-in's configuration\n"
    "  --study FILE       verify at points drawn from this study, with its configuration\n"
    "  --set NAME=VALUE   verify about this value of an input; with --study, replace a constant\n"
    "  --samples N        verify at N points (default 256), chosen by --seed\n"
    "  --verify exits with 0 if it conforms, 3 if not, and 1 if too little could be tested.\n"
    "\n"
    "Exit codes: 0 a result, 1 not converged, 2 bad study or usage, 3 a model failed,\n"
    "130 interrupted. LIMEN_PLUGIN_PATH lists more folders with plug-ins. Under mpirun the\n"
    "ranks share one study, unless LIMEN_MPI=0.\n"
    "\n"
    "A study is a JSON file, and failure is g <= 0:\n"
    "  {\"variables\": {\"R\": {\"dist\": \"lognormal\", \"mean\": 300, \"cov\": 0.1},\n"
    "                 \"S\": {\"dist\": \"gumbel\", \"mean\": 150, \"cov\": 0.2}},\n"
    "   \"limit_states\": {\"g\": \"R - S\"}}\n";

typedef enum {
    OVERRIDE,
    SET,
    RESUME,
    CONFIG,
    STUDY,
    OUT,
    VERIFY,
    JSON,
    QUIET,
    HELP,
    VERSION
} action;

/* Where a flag has a meaning. */
enum {
    FOR_STUDIES = 1,
    FOR_LISTING = 2,
    FOR_DESCRIBING = 4,
    FOR_VERIFYING = 8,
    FOR_FIELDS = 16,
    FOR_ALL = 31
};

static const struct flag {
    const char *name;
    const char *option; /* the library's name for an override */
    action action;
    int uses;
} flags[] = {
    {"--method", "method", OVERRIDE, FOR_STUDIES},
    {"--samples", "samples", OVERRIDE, FOR_STUDIES | FOR_VERIFYING | FOR_FIELDS},
    {"--cov", "cov", OVERRIDE, FOR_STUDIES},
    {"--max-calls", "max_calls", OVERRIDE, FOR_STUDIES},
    {"--starts", "starts", OVERRIDE, FOR_STUDIES},
    {"--batch", "batch", OVERRIDE, FOR_STUDIES},
    {"--correction", "correction", OVERRIDE, FOR_STUDIES},
    {"--seed", "seed", OVERRIDE, FOR_STUDIES | FOR_VERIFYING | FOR_FIELDS},
    {"--jobs", "jobs", OVERRIDE, FOR_STUDIES},
    {"--journal", "journal", OVERRIDE, FOR_STUDIES},
    {"--resume", "resume", RESUME, FOR_STUDIES},
    {"--out", NULL, OUT, FOR_STUDIES | FOR_FIELDS},
    {"--set", NULL, SET, FOR_STUDIES | FOR_VERIFYING | FOR_FIELDS},
    {"--config", NULL, CONFIG, FOR_DESCRIBING | FOR_VERIFYING},
    {"--study", NULL, STUDY, FOR_VERIFYING},
    {"--verify", NULL, VERIFY, FOR_VERIFYING},
    {"--json", NULL, JSON, FOR_ALL},
    {"--quiet", NULL, QUIET, FOR_ALL},
    {"--help", NULL, HELP, FOR_ALL},
    {"-h", NULL, HELP, FOR_ALL},
    {"--version", NULL, VERSION, FOR_ALL},
};

static const char *const commands[] = {[CLI_RUN] = "run",         [CLI_CHECK] = "check",
                                       [CLI_FIELD] = "field",     [CLI_PLUGINS] = "plugins",
                                       [CLI_INIT] = "init",       [CLI_HELP] = "help",
                                       [CLI_VERSION] = "version", NULL};

typedef struct {
    char **next, **end;
    limen_problem *problem;
    cli_arguments *arguments;
    limen_error error; /* parsing goes on past the first, so that a later --json still counts */
    bool given[LIMEN_COUNT(flags)];
    bool has_command;
    bool informs; /* --help and --version win over any slip */
} parser;

static bool is_first_slip(const parser *in)
{
    return in->error.status == LIMEN_OK;
}

static void set_constant(parser *in, char *assignment)
{
    char *equals = strchr(assignment, '=');
    if (equals && equals > assignment) {
        *equals = '\0';
        limen_problem_set_constant(in->problem, assignment, equals + 1);
        *equals = '=';
    } else if (is_first_slip(in)) {
        limen_error_set(&in->error, LIMEN_INVALID, "--set %.80s: write it as --set NAME=VALUE",
                        assignment);
    }
}

static void apply(parser *in, const struct flag *flag, char *value)
{
    bool takes_value = flag->action == OVERRIDE || flag->action == SET || flag->action == CONFIG ||
                       flag->action == STUDY || flag->action == OUT;
    in->given[flag - flags] = true;
    if (takes_value && !value && in->next < in->end && strncmp(*in->next, "--", 2) != 0)
        value = *in->next++;
    if (takes_value != (value != NULL)) {
        if (is_first_slip(in))
            limen_error_set(&in->error, LIMEN_INVALID, "%s %s", flag->name,
                            takes_value ? "needs a value after it" : "takes no value");
    } else if (flag->action == OVERRIDE || flag->action == RESUME) {
        limen_problem_set_option(in->problem, flag->option, value ? value : "true");
    } else if (flag->action == OUT) {
        in->arguments->out = value;
        limen_problem_set_option(in->problem, "drawings", "true");
    } else if (flag->action == SET) {
        set_constant(in, value);
    } else if (flag->action == CONFIG || flag->action == STUDY) {
        *(flag->action == CONFIG ? &in->arguments->config : &in->arguments->path) = value;
    } else if (flag->action == VERIFY) {
        in->arguments->verify = true;
    } else if (flag->action == HELP || flag->action == VERSION) {
        in->arguments->command = flag->action == HELP ? CLI_HELP : CLI_VERSION;
        in->informs = true;
    } else {
        *(flag->action == JSON ? &in->arguments->json : &in->arguments->quiet) = true;
    }
}

static void parse_flag(parser *in, char *word)
{
    size_t length = strcspn(word, "=");
    char name[64];
    limen_format(name, sizeof name, "%.*s", (int)length, word);
    limen_suggestion suggestion = {.wanted = name};
    for (const struct flag *flag = flags; flag < flags + LIMEN_COUNT(flags); flag++) {
        if (strcmp(name, flag->name) == 0) {
            apply(in, flag, word[length] ? word + length + 1 : NULL);
            return;
        }
        limen_suggestion_offer(&suggestion, flag->name);
    }
    if (is_first_slip(in)) {
        limen_error_set(&in->error, LIMEN_INVALID, "unknown option %s", name);
        limen_suggestion_append(&suggestion, &in->error);
    }
}

static void parse_command(parser *in, const char *word)
{
    in->has_command = true;
    for (size_t i = 0; commands[i]; i++) {
        if (strcmp(word, commands[i]) == 0) {
            in->arguments->command = in->informs ? in->arguments->command : (cli_command)i;
            in->informs |= i >= CLI_HELP;
            return;
        }
    }
    if (!is_first_slip(in))
        return;
    limen_suggestion suggestion = {.wanted = word};
    limen_suggestion_offer_all(&suggestion, commands);
    limen_error_set(&in->error, LIMEN_INVALID, "unknown command \"%.200s\"", word);
    if (strchr(word, '.'))
        limen_error_append(&in->error, "; to run that study, type: limen run %.200s", word);
    else
        limen_suggestion_append(&suggestion, &in->error);
}

/* A flag that would do nothing is refused, lest it be thought to have had its effect. */
static void check_flags(parser *in)
{
    const cli_arguments *arguments = in->arguments;
    int use = arguments->command == CLI_FIELD     ? FOR_FIELDS
              : arguments->command != CLI_PLUGINS ? FOR_STUDIES
              : !arguments->plugin                ? FOR_LISTING
              : arguments->verify                 ? FOR_VERIFYING
                                                  : FOR_DESCRIBING;
    for (size_t i = 0; i < LIMEN_COUNT(flags) && is_first_slip(in); i++)
        if (in->given[i] && !(flags[i].uses & use))
            limen_error_set(&in->error, LIMEN_INVALID, "%s goes with: limen %s", flags[i].name,
                            flags[i].uses & FOR_DESCRIBING  ? "plugins NAME"
                            : flags[i].uses & FOR_VERIFYING ? "plugins NAME --verify"
                                                            : "run STUDY");
}

void cli_parse(int count, char **words, limen_problem *problem, cli_arguments *arguments)
{
    parser in = {
        .next = words + 1, .end = words + count, .problem = problem, .arguments = arguments};
    *arguments = (cli_arguments){0};
    for (bool flags_ended = false; in.next < in.end;) {
        char *word = *in.next++;
        if (!flags_ended && strcmp(word, "--") == 0)
            flags_ended = true;
        else if (!flags_ended && word[0] == '-' && word[1])
            parse_flag(&in, word);
        else if (!in.has_command)
            parse_command(&in, word);
        else if (arguments->command == CLI_INIT && !arguments->kind)
            arguments->kind = word;
        else if (arguments->command == CLI_PLUGINS && !arguments->plugin)
            arguments->plugin = word;
        else if (arguments->command != CLI_PLUGINS && !arguments->path)
            arguments->path = word;
        else if (is_first_slip(&in))
            limen_error_set(&in.error, LIMEN_INVALID,
                            "\"%.200s\" is one argument too many; give one %s", word,
                            arguments->command == CLI_INIT      ? "folder"
                            : arguments->command == CLI_PLUGINS ? "plug-in"
                                                                : "study");
    }
    check_flags(&in);
    if (arguments->command == CLI_FIELD && !arguments->out)
        arguments->out = "realisations";
    if (is_first_slip(&in) && !arguments->path && arguments->command == CLI_INIT)
        limen_error_set(&in.error, LIMEN_INVALID,
                        "name a kind and a folder, as in: limen init fel mine (see limen --help)");
    if (is_first_slip(&in) && !arguments->path && arguments->command != CLI_PLUGINS)
        limen_error_set(&in.error, LIMEN_INVALID,
                        "name a study, as in: limen %s beam.json (see limen --help)",
                        commands[arguments->command]);
    if (!in.informs)
        limen_format(arguments->complaint, sizeof arguments->complaint, "%s", in.error.message);
}
