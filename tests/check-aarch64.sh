#!/usr/bin/env bash
# Builds for aarch64, runs the library's tests under qemu, and exchanges indexes with this
# machine's build. Usage: check-aarch64.sh BUILD_DIR
set -euo pipefail
native=$(cd "$1" && pwd)
cross=$native/aarch64 root=$native/aarch64/root

# Debian's arm64 libraries are unpacked under the build directory, and nothing is installed.
fetch_libraries() {
    local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures::=arm64
        -o "Dir::State=$cross/apt" -o "Dir::State::status=$cross/apt/status" -o "Dir::Cache=$cross/apt"
        -o APT::Sandbox::User="$(id -un)" -o Debug::NoLocking=1)
    mkdir -p "$cross"/apt/{lists,archives}/partial
    : >"$cross/apt/status"
    "${apt[@]}" update || echo "$0: going on without the sources that failed" >&2
    cmd/packaging/install-packages --list libraries |
        xargs "${apt[@]}" install -y --download-only --no-install-recommends
    for package in "$cross"/apt/archives/*.deb; do
        dpkg-deb --extract "$package" "$root.part"
    done
    find "$root.part" -lname '/*' | while read -r link; do
        ln -sfn "$root$(readlink "$link")" "$link"
    done
    mv "$root.part" "$root"
}

[ -d "$root" ] || fetch_libraries
export QEMU_LD_PREFIX=$root
libraries=$root/usr/lib/aarch64-linux-gnu
# qemu keeps 280 kB for each thread that has ended, so few are started.
make -s BUILD="$cross" CC=aarch64-linux-gnu-gcc LD=aarch64-linux-gnu-ld AR=aarch64-linux-gnu-ar \
    OBJCOPY=aarch64-linux-gnu-objcopy CFLAGS="-O2 -Werror --sysroot=$root" CPPFLAGS=-DONE_THREAD_IN=64 \
    LDFLAGS="-L$libraries -Wl,-rpath-link,$libraries" EMULATOR=qemu-aarch64 ASSERTS=on \
    FIRST_CASES="0 500 1000 1500 2000 2500" CASE_FLAGS="--count 500 --threaded 1" -j "$(nproc)" \
    all check-short-words check-library

on_arm() { qemu-aarch64 "$cross/bin/$1" "${@:2}"; }
on_host() { "$native/bin/$1" "${@:2}"; }

answers() {
    "$1" cst-query -q -e GCTGGTGG -e the "$2"
    "$1" ovocc -q -e GCGCG -e 'e e' "$2"
    "$1" partial-covers -q --top 3 --min-length 12 "$2"
}

e_coli=/usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz

# On ARM, ISA-L 2.29 to 2.31 ends this stream early if it is to check the trailer itself. That
# depends on where the reads end, and so on the length of the name in the header.
zcat $e_coli >"$cross/e.fa"
pigz -f -H -R "$cross/e.fa"
on_arm cst-runs "$cross/e.fa.gz" | cmp - <(on_host cst-runs $e_coli)
echo "ok: pigz -H -R unpacks"

for text in $e_coli README.md; do
    answers on_host "$text" >"$cross/wanted"
    answers on_arm "$text" | cmp - "$cross/wanted"
    on_arm cst-build --index "$text" -o "$cross/index"
    answers on_host "$cross/index" | cmp - "$cross/wanted"
    on_host cst-build --index "$text" -o "$cross/index"
    answers on_arm "$cross/index" | cmp - "$cross/wanted"
    echo "ok: indexes of $text open on both"
done
