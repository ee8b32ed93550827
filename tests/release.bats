#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

# bats file_tags=plain-build

# A make of its own, free of the options and the build directory of the one that runs the tests.
# What these builds check does not depend on optimization, which would treble their time.
submake() { env -u MAKEFLAGS -u BUILD -u ASSERTS CFLAGS='-O0 -g' make -s -j "$(nproc)" "$@"; }

# works_under PREFIX [PKG-CONFIG OPTION]
works_under() {
    prints "$1/bin/seeds" -H --shortest -s "$TEXT" -- 'string 1 6 5 4 18 1.0000 aabaa'
    "$1/bin/partial-covers" -s "$TEXT" | "$1/bin/cst-plot" | grep -c '<svg'
    for program in "$BUILD"/bin/*; do
        "$1/bin/${program##*/}" --version
        compgen -G "$1/share/man/man1/${program##*/}.1*"
        [ -f "$1/share/bash-completion/completions/${program##*/}" ]
    done
    [ -f "$1/share/doc/cst-tools/examples/Snakefile" ]

    # shellcheck disable=SC2162 # pkg-config writes a backslash before a space
    read -a flags < <(PKG_CONFIG_PATH=$1/lib/pkgconfig pkg-config "${@:2}" --cflags --libs libcst)
    cc -std=c99 -Wall -Wextra -pedantic -Werror -o frontier "$1/share/doc/cst-tools/examples/frontier.c" "${flags[@]}"
    printf '>x\n%s\n' "$TEXT" | ./frontier | diff - <(printf '%s\n' 'x: 1 symbols at 0 cover 14' \
        'x: 5 symbols at 1 cover 15')
}

@test "a git clone installs, runs away from the checkout, and uninstalls" {
    [ -e "$ROOT/.git" ] || skip "this is not a git checkout"
    git clone -q "$ROOT" clone
    submake -C clone install DESTDIR="$PWD/stage" PREFIX=/opt/cst
    grep -x prefix=/opt/cst stage/opt/cst/lib/pkgconfig/libcst.pc
    mv clone elsewhere
    works_under "$PWD/stage/opt/cst" --define-prefix
    submake -C elsewhere uninstall DESTDIR="$PWD/stage" PREFIX=/opt/cst
    [ -z "$(find stage ! -type d)" ]

    # shellcheck disable=SC2088
    prefix="~/Jo's \"C#\" \`tools\`"
    HOME=$PWD/stage submake -C elsewhere install PREFIX="$prefix"
    works_under "$PWD/stage/${prefix:2}"
    HOME=$PWD/stage submake -C elsewhere uninstall PREFIX="$prefix"
    [ -z "$(find stage ! -type d)" ]

    submake -C elsewhere demo >shown 2>&1
    [ "$(wc -l <shown)" -le 20 ]
    grep '^[0-9]' shown | tr -s ' ' | diff - <(grep '^[0-9].*[ACGT]\{20\}' "$ROOT/README.md" | tr -s ' ')
}

@test "the source archive builds a package that installs and runs" {
    command -v dpkg || skip "this is not Debian or Ubuntu"
    submake -C "$ROOT" dist BUILD="$PWD"
    tar -xf cst-tools-*.tar.gz
    unset DEBEMAIL DEBFULLNAME
    submake -C cst-tools-*/ deb
    version=$(seeds --version)
    package=$PWD/cst-tools_${version##* }_$(dpkg --print-architecture).deb
    mv cst-tools-*/build/"${package##*/}" .
    rm -r cst-tools-*/

    lintian --fail-on error "$package"
    dpkg-deb --field "$package" Depends >depends
    for library in libc6 libdivsufsort zlib1g liblzma libzstd libbz2 libxxhash libunistring libisal; do
        grep -q $library depends
    done
    dpkg --compare-versions "$(sed 's/.*libxxhash0 (>= \([^)]*\)).*/\1/' depends)" ge 0.8
    mkdir -p root/var/lib/dpkg
    PATH=$PATH:/usr/sbin:/sbin dpkg --root="$PWD/root" --log=/dev/null --force-not-root,depends \
        --path-include='*' --install "$package"
    works_under "$PWD/root/usr" --define-prefix
}

@test "only a build that asks for them has the assertions" {
    [ "$(nm -u "$BUILD/libcst.a" | grep -c __assert_fail)" -eq 0 ]
    submake -C "$ROOT" BUILD="$PWD/build" ASSERTS=on "$PWD/build/obj/lib/base/radix_sort.o"
    nm -u build/obj/lib/base/radix_sort.o | grep __assert_fail
}

@test "plain make installs nothing and names what is missing" {
    mkdir include
    echo '#error absent' >include/divsufsort.h
    run submake -C "$ROOT" BUILD="$PWD/build" CFLAGS="-I$PWD/include"
    [ "$status" -ne 0 ]
    [[ $output == 'Missing, by Debian name: libdivsufsort-dev. '* ]]
}

@test "the build refuses an xxHash whose checksums differ" {
    mkdir include
    printf '#include_next <xxhash.h>\n#undef XXH_VERSION_NUMBER\n#define XXH_VERSION_NUMBER 703\n' >include/xxhash.h
    run submake -C "$ROOT" BUILD="$PWD/build" CFLAGS="-I$PWD/include" "$PWD/build/obj/lib/base/stored.o"
    [ "$status" -ne 0 ]
    [[ $output == *'xxHash 0.8 or later'* ]]
}

@test "an interactive bash completes options, values and file names" {
    printf '>x\nACACGTGT\n' >'my genome.fa'
    printf 'x\t0\t4\n' >'some regions.bed'
    printf '%s\n' "source '$ROOT/cmd/options/completion.bash'" \
        $'cst-runs --can\t--format=fasta --regions=so\t--both\t--format=fastq\177a --out\tfirst my\t' \
        $'cst-runs -H --form\tto\t-w 1\t -s \'a a\' -o second' exit |
        TERM=dumb INPUTRC=/dev/null HISTFILE=/dev/null script -qec 'bash --norc -i' /dev/null
    prints cut -f 5,8 first -- 'window_end motif' '4 AC'
    prints cat second -- 'string 0 2 1 2.00 a'
}

# offers LINE WORD...: completion at the end of LINE offers these words.
offers() {
    COMP_LINE=$1 COMP_POINT=${#1}
    _cst_tools "${1%% *}" "${1##*[ =:]}"
    echo "$1: ${COMPREPLY[*]}"
    [ "${COMPREPLY[*]}" = "${*:2}" ]
}

@test "completion offers values however the option is written" {
    # shellcheck source=cmd/options/completion.bash
    source "$ROOT/cmd/options/completion.bash"
    for option in '--format ' --format= '--form ' '-F ' '-qF ' '-w 3 -HqF '; do
        offers "seeds ${option}fas" fasta fastq
    done
    offers 'seeds -qFto' -qFtokens
    offers 'seeds -oF fas'
    offers 'seeds --encoding utf-16b' UTF-16BE
    offers 'seeds --encoding ISO-10646/UCS' ISO-10646/UCS2 ISO-10646/UCS4
    offers 'seeds --encoding ISO_8859-1:19' 1987
    offers 'seeds --encoding NF_Z_62-010_(' 'NF_Z_62-010_\(1973\)'
    offers 'seeds --ignore' --ignore-case
    offers 'cst-mask --rewrite h' hard
    offers 'cst-arrays --word' --word-length
    complete -p cst-mask cst-arrays
}
