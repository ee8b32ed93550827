/*
 * Let a factor of length d have its first occurrence at f and its last at l. Its left overhang
 * covers min(f, B) more positions, where B is the longest border of T[0, f + d); its right
 * overhang covers min(n - l - d, R), where R is the longest border of T[l, n).
 */
#ifndef SEEDS_OVERHANGS_H
#define SEEDS_OVERHANGS_H

#include "covers/covers.h"
#include "periods/borders.h"

/* Finds the borders of a text that may have seeds. Free them even if it fails. */
static inline cst_status find_overhangs(struct borders *borders, const cst_text *text,
                                        const cst_options *options)
{
    struct window window;
    *borders = (struct borders){0};
    cst_status status = view_coverable(text, &window);
    if (status == CST_OK)
        status = borders_find(borders, &window.string, threads_for(text, options));
    free(window.copy);
    if (status == CST_OK)
        report_phase(text, "borders", "of the prefixes and the suffixes, for the overhangs");
    return status;
}

/*
 * Returns the shortest period of the text from a node's last occurrence on. From this length on,
 * the right overhang leaves no position uncovered.
 */
static inline uint32_t tail_period(const struct borders *borders, uint32_t n, const cst_node *node)
{
    uint32_t tail = n - node->last_start;
    return tail - borders->of_suffix[tail];
}

#endif
