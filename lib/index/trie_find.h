/* Finds a pattern in the trie of an index. */
#ifndef INDEX_TRIE_FIND_H
#define INDEX_TRIE_FIND_H

#include "index/index.h"

/*
 * Finds the *locus* of a pattern, in O(m) expected time: the highest node whose label starts with
 * it, or else all zeros. False if the index is damaged.
 */
bool trie_find(const cst_index *index, const struct string *pattern, struct trie_node *locus);

#endif
