/* Sorts suffix words by key, as fast as a cache allows. */
#ifndef BUCKETS_KEY_SORT_H
#define BUCKETS_KEY_SORT_H

#include "buckets/suffix_word.h"

/* Sorts stably, and in time linear in `count`. `spare` has room for as many words. */
void sort_by_key(suffix_word *words, suffix_word *spare, uint32_t count);

/* Does as sort_by_key where no two keys are equal, and is faster if they lie close together. */
void sort_by_distinct_key(suffix_word *words, suffix_word *spare, uint32_t count);

#endif
