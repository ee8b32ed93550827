/*
 * The compact trie of the marked nodes. Only a prefix of a lower mark has overlapping occurrences,
 * so this trie answers for them as the whole tree would, and on real text it is tiny.
 */
#ifndef INDEX_TRIE_H
#define INDEX_TRIE_H

#include "index/index.h"
#include "tree/tree.h"

/*
 * Sets TRIE_NODES, TRIE_EDGES and LOWER_MARKS, which the caller frees even if it fails. The tree
 * gives up memory for them, and cannot be swept again.
 */
cst_status trie_build(struct tree *tree, struct stored *sections);

/*
 * The highest node whose label starts with the pattern, or all zeros, in O(m) expected time.
 * False if the index is damaged.
 */
bool trie_find(const cst_index *index, const struct string *pattern, struct trie_node *locus);

#endif
