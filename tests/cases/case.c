#include "cases/case.h"

#include <stdio.h>

#include "cases/answer.h"
#include "cases/ways.h"

enum {
    BYTES_FOR_A_WAY = 96
};

/* How much is asked about a subject of up to so many symbols. */
struct effort {
    uint32_t most_symbols;
    bool asks_every_answer;
    uint32_t drawn_answers;
    uint32_t defined; /* how many of those meet their definitions, which cost more than many ways */
    uint32_t ways;    /* for each of those */
};

static const struct effort efforts[] = {{60, true, 0, 0, 0},      {160, true, 4, 0, 4},
                                        {1500, false, 16, 3, 4},  {20000, false, 4, 4, 2},
                                        {300000, false, 2, 2, 2}, {UINT32_MAX, false, 1, 1, 2}};

struct examination {
    const struct subject *subject;
    const struct case_plan *plan;
    struct way plain_way;
    cst_text *plain_text;
    struct draws ways, questions;
};

static void announce(const struct examination *exam, const char *answer, const char *way)
{
    const struct subject *subject = exam->subject;
    char line[400];
    (void)snprintf(line, sizeof line, "%s of %u symbols (%s, %s%s%s%s); %s", answer,
                   subject->word.n, subject->alphabet.name, subject->shape,
                   subject->is_joined ? ", joined" : "", subject->mask_size ? ", masked" : "",
                   is_sliced(subject) ? ", sliced" : "", way);
    set_case("%s", line);
    if (exam->plan->is_verbose)
        (void)fprintf(stderr, "%s\n", line);
}

static uint64_t positions_asked(const struct asking *asking)
{
    uint64_t n = asking->subject->word.n;
    return asking->has_both_strands ? 2 * n + 1 : n;
}

/* Returns the status that a question must end with, unless it cannot be sorted or is stopped. */
static cst_status due_status(const struct answer *answer, const struct asking *asking,
                             const struct way *way)
{
    if (answer->needs & NEEDS_NO_MASK && cst_text_describe(asking->text).has_mask)
        return CST_BAD_ARGUMENT;
    if (answer->needs & NEEDS_ARRAY && asking->subject->word.n > way->most_in_array)
        return CST_TOO_LONG;
    return asking->greatest_coverage > way->tuning.most_coverage ? CST_TOO_MANY : CST_OK;
}

/* Asks again in a drawn way, in which the visitor may also stop early. */
static void check_drawn_way(struct examination *exam, const struct named_answer *named,
                            struct asking asking, const rows *plain)
{
    struct draws *draws = &exam->ways;
    bool has_threads = draw(draws, 100) >= 100 - exam->plan->threaded_percent;
    struct way way = draw_way(draws, exam->subject, has_threads);
    if (named->answer->needs & NEEDS_RECORDS && exam->subject->is_joined)
        way.indexed = NEVER;
    if (named->answer->needs & JOINS_TEXTS && exam->subject->format == CST_FORMAT_RAW)
        way.most_in_array = CST_MAX_LENGTH;
    if (asking.has_both_strands && asking.greatest_coverage > 0 && one_in(draws, 4))
        way.tuning.most_coverage = asking.greatest_coverage - draw(draws, 2);
    rows got = {0};
    if (plain->count > 0 && one_in(draws, 16))
        got.enough = 1 + draw(draws, plain->count);

    announce(exam, named->name, describe_way(&way));
    bool reads_again = way.packed == AS_READ || way.indexed == AS_READ || one_in(draws, 8);
    cst_text *text =
        reads_again ? open_text(draws, exam->subject, &way) : reopen_text(exam->plain_text, &way);
    cst_text_observe(text, exam->plan->observe, NULL);
    asking.text = text;
    asking.threads = way.threads;
    cst_status due = due_status(named->answer, &asking, &way);
    cst_status status = named->answer->ask(&asking, &got);
    if (status == CST_TOO_LONG && may_refuse_to_sort(&way, exam->subject, positions_asked(&asking)))
        due = CST_TOO_LONG;
    CHECK_EQUAL(status, due == CST_OK && got.enough > 0 ? CST_STOPPED : due);
    CHECK(cst_text_progress(text) >= 0 && cst_text_progress(text) <= 1);
    rows wanted = {0};
    if (status == CST_OK || status == CST_STOPPED)
        add_row(&wanted, status == CST_OK ? plain->count : MIN(plain->count, got.count),
                plain->items);
    CHECK_ROWS(&got, &wanted);
    cst_text_free(text);
}

static void check_answer(struct examination *exam, const struct named_answer *named,
                         bool is_defined, uint32_t ways)
{
    const struct answer *answer = named->answer;
    const struct draws question = exam->questions;
    struct asking asking = {exam->subject, exam->plain_text, .draws = &exam->questions};
    rows plain = {0};
    announce(exam, named->name, describe_way(&exam->plain_way));
    cst_status status = answer->ask(&asking, &plain);
    CHECK_EQUAL(status, due_status(answer, &asking, &exam->plain_way));

    if (is_defined && status == CST_OK && positions_asked(&asking) <= answer->most_defined) {
        rows got = {0};
        rows defined = {0};
        announce(exam, named->name, "against the definition");
        struct draws again = question;
        asking.draws = &again;
        answer->define(&asking, &plain, &defined);
        add_row(&got, plain.count, plain.items);
        CHECK_ROWS(&got, &defined);
    }
    for (uint32_t k = 0; k < ways; k++) {
        struct draws again = question;
        asking.draws = &again;
        check_drawn_way(exam, named, asking, &plain);
    }
    free(plain.items);
}

void check_case(struct subject subject, struct draws *draws, const struct case_plan *plan)
{
    struct examination exam = {.subject = &subject, .plan = plan};
    exam.ways = split_draws(draws, BYTES_FOR_A_WAY);
    exam.questions = *draws;
    exam.plain_way = draw_plain_way(&exam.ways);
    announce(&exam, "reading", "as it is");
    exam.plain_text = open_text(&exam.ways, &subject, &exam.plain_way);

    static const struct effort once = {UINT32_MAX, false, 1, 1, 1};
    const struct effort *effort = plan->asks_once ? &once : efforts;
    while (subject.word.n > effort->most_symbols)
        effort++;
    for (size_t k = 0; effort->asks_every_answer && k < answer_count; k++)
        check_answer(&exam, &answers[k], true, 1);
    for (uint32_t k = 0; k < effort->drawn_answers; k++)
        check_answer(&exam, draw_answer(&exam.questions), k < effort->defined, effort->ways);
    cst_text_free(exam.plain_text);
    subject_free(&subject);
}
