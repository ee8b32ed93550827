#include "tree/run_classes.h"

enum {
    KEY_SIZE = 16, /* the bytes of a short run, and its size in the last */
    MAX_TABLE_BITS = 16,
    MAX_PROBES = 4
};

struct cell {
    uint64_t key[2]; /* key[1] is 0 in an empty cell */
    uint32_t class_number;
};

struct classifier {
    struct run_classes *out;
    struct string string;
    bool keep_members;
    struct cell *table;
    unsigned table_bits;
};

/* The run's cell, or an empty one that has been given its key. NULL if it has none. */
static struct cell *cell_of(const struct classifier *classifier, cst_repetition run)
{
    const struct string *string = &classifier->string;
    uint64_t size = (uint64_t)run_length(run) << string->shift;
    if (size >= KEY_SIZE || (uint64_t)(string->length - run.start) << string->shift < KEY_SIZE)
        return NULL;
    const uint8_t *bytes = symbol_address(string, run.start);
    uint64_t part = (UINT64_C(1) << size % 8 * 8) - 1, whole = -(size / 8);
    uint64_t low = load_word(bytes) & (whole | part);
    uint64_t high = (load_word(bytes + 8) & whole & part) | size << 56;

    const uint64_t golden_ratio = UINT64_C(0x9e3779b97f4a7c15);
    uint64_t hash = (low + high * golden_ratio) * golden_ratio;
    struct cell *cell = &classifier->table[hash >> (64 - classifier->table_bits)];
    for (unsigned probe = 0; probe < MAX_PROBES; probe++, cell++) {
        if (cell->key[0] == low && cell->key[1] == high)
            return cell;
        if (cell->key[1] == 0) {
            *cell = (struct cell){{low, high}, (uint32_t)classifier->out->classes.count};
            return cell;
        }
    }
    return NULL;
}

static bool take_runs(void *context, const cst_repetition *runs, size_t count)
{
    const struct classifier *classifier = context;
    struct run_classes *out = classifier->out;
    if (!RESERVE(&out->classes, count) ||
        (classifier->keep_members && !RESERVE(&out->members, count)))
        return false;
    for (size_t i = 0; i < count; i++) {
        const struct cell *cell = cell_of(classifier, runs[i]);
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

bool classify_runs(struct run_classes *classes, const struct string *string,
                   const struct barriers *barriers, unsigned symbol_order, bool keep_members)
{
    *classes = (struct run_classes){0};
    unsigned table_bits = MIN(highest_bit(string->length / 64 + 16), MAX_TABLE_BITS);
    struct cell *table = new_zeroed_array(((size_t)1 << table_bits) + MAX_PROBES, sizeof *table);
    struct classifier classifier = {classes, *string, keep_members, table, table_bits};
    bool found = table && find_runs(string, barriers, symbol_order, take_runs, &classifier);
    free(table);
    return found;
}

bool run_classes_append(struct run_classes *classes, const struct run_classes *more)
{
    if (!RESERVE(&classes->classes, more->classes.count) ||
        !RESERVE(&classes->members, more->members.count))
        return false;
    for (size_t i = 0; i < more->members.count; i++) {
        struct class_member member = more->members.items[i];
        member.class_number += (uint32_t)classes->classes.count;
        classes->members.items[classes->members.count++] = member;
    }
    for (size_t i = 0; i < more->classes.count; i++)
        classes->classes.items[classes->classes.count++] = more->classes.items[i];
    classes->run_count += more->run_count;
    return true;
}

void run_classes_free(struct run_classes *classes)
{
    free(classes->classes.items);
    free(classes->members.items);
    *classes = (struct run_classes){0};
}
