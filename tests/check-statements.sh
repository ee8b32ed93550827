#!/usr/bin/env bash
# Fails on the statements of lib/ and cmd/ that one-step.query describes, which clang-tidy has no
# check for. Run it from the top of a source tree. Usage: check-statements.sh COMPILER_FLAG...
set -euo pipefail

mapfile -t sources < <(find lib cmd -name '*.c')
report=$(clang-query -f "$(dirname "$0")/one-step.query" "${sources[@]}" -- "$@" 2>&1)
if grep -E ': note: ".*" binds here|error: ' <<<"$report" | sed 's/note: "\(.*\)" binds here/\1/' | sort -u >&2; then
    exit 1
fi
