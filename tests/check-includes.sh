#!/usr/bin/env bash
# Fails on an include that points against the list of folders in cst-algorithm(7), or on a file
# whose folder is not listed. Run it from the top of a source tree.
set -euo pipefail

awk '
    function folder_of(path) { sub(/[^\/]*$/, "", path); return path }
    function complain(what) { print FILENAME ":" FNR ": " what; failed = 1 }

    NR == FNR { if ($1 == ".It" && $3 ~ /^(lib|cmd)\/(.*\/)?$/) rank[$3] = FNR; next }
    FNR == 1 && !(folder_of(FILENAME) in rank) { complain("its folder is not in cst-algorithm(7)") }
    /^#include "/ && $2 != "\"cst.h\"" {
        included = substr(FILENAME, 1, 4) folder_of(substr($2, 2))
        if (!(included in rank) || rank[included] > rank[folder_of(FILENAME)])
            complain("the include of " $2 " points the wrong way")
    }
    END { exit failed }
' man/cst-algorithm.7 lib/*/*.[ch] cmd/*.c cmd/*/*.[ch] >&2
