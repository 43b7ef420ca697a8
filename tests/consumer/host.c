/* A host outside the checkout. It prints a study's result by FORM, or else the list of plug-ins. */
#include <limen/limen.h>

#include <stdio.h>

/* The engine has a function of this name inside, which must neither clash with it nor call it. */
double limen_normal_cdf(double x);
double limen_normal_cdf(double x)
{
    return x;
}

int main(int count, char **words)
{
    limen_problem *problem = limen_problem_create();
    limen_result *result = NULL;
    limen_problem_set_option(problem, "method", "form");
    limen_problem_set_option(problem, "journal", "none");
    if (count > 1)
        limen_problem_load_file(problem, words[1]);
    limen_status status =
        count > 1 ? limen_problem_run(problem, &result) : limen_plugin_list(&result);
    puts(limen_result_json(result));
    limen_result_destroy(result);
    limen_problem_destroy(problem);
    return (int)status;
}
