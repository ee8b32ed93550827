#include "base/tuning.h"

#include "cst.h"

const struct tuning standard_tuning = {.least_shared = 1 << 15,
                                       .least_part = 1 << 19,
                                       .seam_effort = 32,
                                       .most_unpacked = CST_MAX_LENGTH,
                                       .least_packed = 32,
                                       .bucket_leaves = 12000,
                                       .least_pass = 1 << 18,
                                       .most_held = 1 << 17,
                                       .least_reach = 256,
                                       .least_long = 1024,
                                       .work_per_suffix = 3,
                                       .index_cost = 10,
                                       .automaton_cost = 16,
                                       .most_cells = 1 << 26,
                                       .scan_block = 1 << 18,
                                       .contender_share = 4,
                                       .untested_share = 1 << 20,
                                       .field_share = 4};
