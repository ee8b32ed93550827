#!/usr/bin/env bash
# The benchmark that cst-bench(7) describes. Usage: run.sh BUILD_DIR bench|bench-large
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
refuse() { echo "$1" >&2 && exit 2; }

grep -E -e "${ROWS:-}" </dev/null || [ $? = 1 ] || refuse "ROWS: $ROWS is no regular expression"
if [ -n "${BASELINE:-}" ]; then
    [ -x "$BASELINE/cst-build" ] || refuse "BASELINE: $BASELINE has no cst-build"
    BASELINE=$(realpath "$BASELINE")
fi
# shellcheck source=tests/bench/data.bash
source "$here/data.bash"
# shellcheck source=tests/bench/texts.bash
source "$here/texts.bash"
# shellcheck source=tests/bench/harness.bash
source "$here/harness.bash"

# A file of rows defines its parts as functions, and adds their names to one of these lists.
parts=() large_parts=()
for file in "$here"/rows/*.bash; do
    # shellcheck source=/dev/null
    source "$file"
done

if [ "$2" = bench-large ]; then
    parts=("${large_parts[@]}") rounds=1 texts=prepare_large_texts
else
    rounds=3 texts=prepare_texts
fi
read -ra chosen <<<"${PARTS:-${parts[*]}}"
for part in "${chosen[@]}"; do
    [[ " ${parts[*]} " == *" $part "* ]] || refuse "PARTS: $part is none of ${parts[*]}"
done
$texts
run_rounds "${ROUNDS:-$rounds}" "${chosen[@]}"
awk -v compares="${BASELINE:+1}" -f "$here/report.awk" figures
