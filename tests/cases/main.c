/*
 * Checks numbered cases (case.h), each of which follows from its number and the options.
 *
 *   --first NUMBER     of the first case; by default one that no run has had
 *   --count CASES      to check, unless
 *   --seconds SECONDS  pass first
 *   --longest SYMBOLS  of a subject
 *   --threaded PERCENT of the drawn ways that have several threads
 *   --short-words      in place of drawn subjects; the number says which word
 *   --every-path       fails unless the library has reported each of the paths below
 *   --verbose          says what it asks
 */
#include <getopt.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/random.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "cases/case.h"

struct run {
    const char *program;
    uint64_t first, count, seconds;
    uint32_t longest;
    bool has_short_words, needs_every_path;
    struct case_plan plan;
};

/* ---- The paths that a run must not miss, by a part of what their phases report ---- */

enum {
    LEAST_TIMES_TAKEN = 10
};

static struct {
    const char *phrase;
    unsigned times_taken;
} paths[] = {{.phrase = "without landmarks"}, {.phrase = "sparse landmarks"},
             {.phrase = "dense landmarks"},   {.phrase = "given up"},
             {.phrase = "Lyndon roots"},      {.phrase = "too large for a suffix array"},
             {.phrase = "by a scan"},         {.phrase = "by an index"}};

static void count_path(void *context, const cst_phase *phase)
{
    (void)context;
    for (size_t k = 0; k < COUNT_OF(paths); k++)
        paths[k].times_taken += strstr(phase->way, paths[k].phrase) != NULL;
}

static void check_paths(void)
{
    for (size_t k = 0; k < COUNT_OF(paths); k++) {
        set_case("the path '%s'", paths[k].phrase);
        CHECK(paths[k].times_taken >= LEAST_TIMES_TAKEN);
    }
}

/* ---- The cases ---- */

/* These two are NULL without a sanitizer that finds leaks. */
__attribute__((weak)) size_t
allocated_bytes(void) __asm__("__sanitizer_get_current_allocated_bytes");
__attribute__((weak)) int report_leaks(void) __asm__("__lsan_do_recoverable_leak_check");

static void check_numbered_case(const struct run *run, uint64_t number)
{
    bool finds_leaks = allocated_bytes && report_leaks;
    size_t before = finds_leaks ? allocated_bytes() : 0;
    struct draws draws = {.state = number};
    check_case(run->has_short_words ? short_word((uint32_t)(number % SHORT_WORDS))
                                    : draw_subject(&draws, run->longest),
               &draws, &run->plan);
    if (finds_leaks && allocated_bytes() > before)
        CHECK(report_leaks() == 0);
}

/* What a run shows to the process that watches it. */
struct progress {
    uint64_t passed;
    bool is_in_a_case;
};

static void check_cases(const struct run *run, volatile struct progress *progress)
{
    time_t start = time(NULL);
    progress->is_in_a_case = true;
    for (; progress->passed < run->count && (uint64_t)(time(NULL) - start) < run->seconds;
         progress->passed++)
        check_numbered_case(run, run->first + progress->passed);
    progress->is_in_a_case = false;
    if (run->needs_every_path)
        check_paths();
    printf("%s: %" PRIu64 " %s passed, from number %" PRIu64 "\n", run->program, progress->passed,
           run->has_short_words ? "short words" : "cases", run->first);
}

/* Runs the cases in a child, so that however it ends, the last case can be named. */
static int watch_cases(const struct run *run)
{
    struct progress *progress =
        mmap(NULL, sizeof *progress, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    CHECK(progress != MAP_FAILED);
    pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        (void)prctl(PR_SET_PDEATHSIG, SIGKILL);
        check_cases(run, progress);
        return EXIT_SUCCESS;
    }
    (void)signal(SIGINT, SIG_IGN); /* a case that hangs is named too, when the user ends it */
    int status;
    CHECK(waitpid(child, &status, 0) == child);
    if (progress->is_in_a_case)
        printf("After %" PRIu64 " cases, one did not pass. To repeat it:\n"
               "    %s%s --longest %u --threaded %u --first %" PRIu64 " --count 1 --verbose\n",
               progress->passed, run->program, run->has_short_words ? " --short-words" : "",
               run->longest, run->plan.threaded_percent, run->first + progress->passed);
    return status == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

static uint64_t number_argument(uint64_t most)
{
    char *end;
    uint64_t number = strtoull(optarg, &end, 10);
    if (end == optarg || *end || number > most) {
        (void)fprintf(stderr, "'%s' is not a number up to %" PRIu64 "\n", optarg, most);
        exit(2);
    }
    return number;
}

static struct run read_options(int argc, char **argv)
{
    static const struct option options[] = {{"first", required_argument, NULL, 'f'},
                                            {"count", required_argument, NULL, 'c'},
                                            {"seconds", required_argument, NULL, 's'},
                                            {"longest", required_argument, NULL, 'l'},
                                            {"threaded", required_argument, NULL, 't'},
                                            {"short-words", no_argument, NULL, 'w'},
                                            {"every-path", no_argument, NULL, 'p'},
                                            {"verbose", no_argument, NULL, 'v'},
                                            {0}};
    struct run run = {argv[0], .count = UINT64_MAX, .seconds = UINT64_MAX, .longest = 100000,
                      .plan = {.threaded_percent = 15, .observe = count_path}};
    CHECK(getrandom(&run.first, sizeof run.first, 0) == sizeof run.first);
    run.first >>= 16;
    for (int option; (option = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        if (option == 'f')
            run.first = number_argument(UINT64_MAX);
        else if (option == 'c')
            run.count = number_argument(UINT64_MAX);
        else if (option == 's')
            run.seconds = number_argument(UINT64_MAX);
        else if (option == 'l')
            run.longest = (uint32_t)number_argument(100000000);
        else if (option == 't')
            run.plan.threaded_percent = (uint32_t)number_argument(100);
        else if (option == '?')
            exit(2);
        run.has_short_words |= option == 'w';
        run.needs_every_path |= option == 'p';
        run.plan.is_verbose |= option == 'v';
    }
    if (run.has_short_words)
        run.count = MIN(run.count, SHORT_WORDS);
    return run;
}

int main(int argc, char **argv)
{
    struct run run = read_options(argc, argv);
    if (!run.plan.is_verbose)
        return watch_cases(&run);
    check_cases(&run, &(struct progress){0}); /* in this process, for a debugger */
    return EXIT_SUCCESS;
}
