/*
 * The compact trie of the marked nodes. Only a prefix of a lower mark has overlapping occurrences,
 * so this trie answers for them as the whole tree would, and on real text it is tiny.
 */
#ifndef INDEX_TRIE_BUILD_H
#define INDEX_TRIE_BUILD_H

#include "index/format.h"
#include "tree/tree.h"

/*
 * Sets SUFFIXES, TRIE_NODES, TRIE_EDGES and LOWER_MARKS, which the caller frees even if it fails.
 * The tree gives up memory for them, and cannot be swept again. This is the structure of the
 * paper's theorem on overlapping occurrences.
 */
cst_status trie_build(struct tree *tree, struct stored *sections);

#endif
