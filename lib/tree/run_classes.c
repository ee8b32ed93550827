#include "tree/run_classes.h"

#include <malloc.h>

enum {
    KEY_SIZE = 16, /* the bytes of a short run, and its size in the last */
    MAX_TABLE_BITS = 16,
    MOST_CELLS_TRIED = 4
};

struct cell {
    uint64_t key[2]; /* key[1] is 0 in an empty cell */
    uint32_t class_number;
};

struct class_list {
    struct run_classes found;
    struct cell *table; /* while the list is being filled */
    unsigned table_bits;
};

/* The run's cell, or an empty one that has been given its key. NULL if it has none. */
static struct cell *cell_of(const struct class_list *list, const struct string *string,
                            cst_repetition run)
{
    uint64_t size = (uint64_t)run_length(run) << string->shift;
    if (size >= KEY_SIZE || (uint64_t)(string->length - run.start) << string->shift < KEY_SIZE)
        return NULL;
    const uint8_t *bytes = symbol_address(string, run.start);
    uint64_t part = (UINT64_C(1) << size % 8 * 8) - 1, whole = -(size / 8);
    uint64_t low = load_word(bytes) & (whole | part);
    uint64_t high = (load_word(bytes + 8) & whole & part) | size << 56;

    const uint64_t golden_ratio = UINT64_C(0x9e3779b97f4a7c15);
    uint64_t hash = (low + high * golden_ratio) * golden_ratio;
    struct cell *cell = &list->table[hash >> (64 - list->table_bits)];
    for (unsigned tried = 0; tried < MOST_CELLS_TRIED; tried++, cell++) {
        if (cell->key[0] == low && cell->key[1] == high)
            return cell;
        if (cell->key[1] == 0) {
            *cell = (struct cell){{low, high}, (uint32_t)list->found.classes.count};
            return cell;
        }
    }
    return NULL;
}

static bool classify(const struct classifier *classifier, struct class_list *list,
                     const cst_repetition *runs, size_t count)
{
    struct run_classes *out = &list->found;
    const struct string string = *classifier->search.string;
    if (!RESERVE(&out->classes, count) ||
        (classifier->keep_members && !RESERVE(&out->members, count)))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (run_length(runs[i]) - runs[i].period < classifier->least_length)
            continue;
        const struct cell *cell = cell_of(list, &string, runs[i]);
        uint32_t number = cell ? cell->class_number : (uint32_t)out->classes.count;
        if (number == out->classes.count)
            out->classes.items[out->classes.count++] = (struct run_class){runs[i], 0};
        out->classes.items[number].copies++;
        if (classifier->keep_members && square_starts(runs[i]) > 1)
            out->members.items[out->members.count++] = (struct class_member){number, runs[i].end};
    }
    out->run_count += (uint32_t)count;
    return true;
}

static bool take_runs(void *context, unsigned number, const cst_repetition *runs, size_t count,
                      bool last)
{
    const struct classifier *classifier = context;
    const struct run_search *search = &classifier->search;
    struct class_list *list = &classifier->lists[number];
    if (!list->table && count > 0) {
        uint32_t length = search->part_size ? search->part_size : search->string->length;
        list->table_bits = MIN(highest_bit(length / 64 + 16), MAX_TABLE_BITS);
        list->table = new_zeroed_array(((size_t)1 << list->table_bits) + MOST_CELLS_TRIED,
                                       sizeof *list->table);
    }
    bool taken = count == 0 || (list->table && classify(classifier, list, runs, count));
    if (last) {
        free(list->table);
        list->table = NULL;
    }
    return taken;
}

bool classifier_open(struct classifier *classifier)
{
    classifier->search.sink = take_runs;
    classifier->search.context = classifier;
    classifier->lists =
        new_zeroed_array(count_run_lists(&classifier->search), sizeof *classifier->lists);
    return classifier->lists != NULL;
}

static void append_classes(struct run_classes *classes, const struct run_classes *more)
{
    for (size_t i = 0; i < more->members.count; i++) {
        struct class_member member = more->members.items[i];
        member.class_number += (uint32_t)classes->classes.count;
        classes->members.items[classes->members.count++] = member;
    }
    for (size_t i = 0; i < more->classes.count; i++)
        classes->classes.items[classes->classes.count++] = more->classes.items[i];
    classes->run_count += more->run_count;
}

bool gather_classes(struct classifier *classifier, struct run_classes *classes)
{
    struct class_list *lists = classifier->lists,
                      *end = lists + count_run_lists(&classifier->search);
    size_t class_count = 0, member_count = 0;
    for (const struct class_list *list = lists + 1; list < end; list++) {
        class_count += list->found.classes.count;
        member_count += list->found.members.count;
    }
    *classes = lists->found;
    lists->found = (struct run_classes){0};
    if (!RESERVE(&classes->classes, class_count) || !RESERVE(&classes->members, member_count))
        return false;
    for (struct class_list *list = lists + 1; list < end; list++) {
        append_classes(classes, &list->found);
        run_classes_free(&list->found);
    }
    /* So many lists leave holes in the threads' heaps, which the large arrays to come cannot use.
     */
    if (classifier->search.part_size)
        malloc_trim(0);
    return true;
}

void classifier_free(struct classifier *classifier)
{
    for (unsigned k = 0; classifier->lists && k < count_run_lists(&classifier->search); k++) {
        run_classes_free(&classifier->lists[k].found);
        free(classifier->lists[k].table);
    }
    free(classifier->lists);
}

void run_classes_free(struct run_classes *classes)
{
    free(classes->classes.items);
    free(classes->members.items);
    *classes = (struct run_classes){0};
}
