/* cst-build --dot: the nodes of the table as a graph for Graphviz. */
#ifndef OUTPUT_DOT_H
#define OUTPUT_DOT_H

#include "output/table.h"

cst_status put_dot_graph(struct table *table);

#endif
