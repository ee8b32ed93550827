#!/usr/bin/env bash
# Builds with what other systems have, all from conda-forge: the newest gcc, the glibc of many
# clusters, and a later ISA-L than Debian's. No warning may come. The tools then run on that glibc,
# and the reader's tests on that ISA-L. Usage: check-toolchain.sh BUILD_DIR
set -euo pipefail
native=$(cd "$1" && pwd)
build=$native/toolchain prefix=$native/toolchain/prefix
packages=(gcc_impl_linux-64=16 sysroot_linux-64=2.28 isa-l=2.32.1
    libdeflate zlib xz zstd bzip2 xxhash libunistring)

give_up() {
    echo "$0: $*" >&2
    exit 1
}

# conda-forge has no libdivsufsort. The system's serves, as it asks for nothing new of glibc.
fetch_packages() {
    command -v micromamba >/dev/null ||
        give_up "micromamba is missing; put it on the PATH, to fetch from conda-forge: ${packages[*]}"
    rm -rf "$build"
    micromamba create -q -y -p "$prefix" -c conda-forge "${packages[@]}" ||
        give_up "micromamba cannot get these from conda-forge: ${packages[*]}"
    cp "$(cc -M -include divsufsort.h -x c /dev/null | grep -o '[^ ]*/divsufsort\.h')" "$prefix/include"
    cp -P "$(cc -print-file-name=libdivsufsort.so)"* "$prefix/lib"
    echo "${packages[*]}" >"$build/fetched"
}

[ "$(uname -m)" = x86_64 ] || give_up "this needs an x86-64 machine"
grep -qsxF "${packages[*]}" "$build/fetched" || fetch_packages

tool_prefix=$prefix/bin/x86_64-conda-linux-gnu-
glibc=$prefix/x86_64-conda-linux-gnu/sysroot/lib64
loader=("$glibc/ld-linux-x86-64.so.2" --library-path "$glibc:$prefix/lib")

make_there() {
    make -s -j "$(nproc)" CC="${tool_prefix}gcc" LD="${tool_prefix}ld" AR="${tool_prefix}ar" \
        OBJCOPY="${tool_prefix}objcopy" CPPFLAGS="-isystem $prefix/include" \
        LDFLAGS="-L$prefix/lib -Wl,-rpath-link,$prefix/lib" EMULATOR="${loader[*]}" "$@"
}

on_old_glibc() { "${loader[@]}" "$build/tools/bin/$1" "${@:2}"; }
on_host() { "$native/bin/$1" "${@:2}"; }

make_there BUILD="$build/tools" CFLAGS='-O3 -Werror' all
e_coli=/usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz
on_old_glibc cst-mask -t 2 --genome --min-length 16 -o "$build/table.gz" $e_coli
on_host cst-mask --genome --min-length 16 $e_coli | cmp - <(gzip -dc "$build/table.gz")
echo "ok: the tools build with gcc 16, and run on glibc 2.28"

reader_tests=$(cd tests/unit && grep -l '^#include "input/' -- *_test.c | xargs)
make_there BUILD="$build/asserts" CFLAGS='-O2 -Werror' ASSERTS=on UNIT_FILES="$reader_tests" \
    check-units replay-records "$build/asserts/tests/"{cases,mock-system.so}
echo "ok: the reader passes its tests with ISA-L 2.32.1"
