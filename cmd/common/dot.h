/* cst-build --dot: the nodes of the table as a graph for Graphviz. */
#ifndef COMMON_DOT_H
#define COMMON_DOT_H

#include "common/table.h"

cst_status put_dot_graph(struct table *table, bool leaves);

#endif
