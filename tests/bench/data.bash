# Sourced by the scripts whose first argument is the build directory. Moves to the folder of texts.
export LC_ALL=C

build=$(cd "$1" && pwd)
PATH=$build/bin:$build/bench:$PATH
mkdir -p "$build/bench/data"
cd "$build/bench/data" || exit

smalt=/usr/share/doc/smalt/test/data

# Makes the file $1 from the output of the rest, unless it is there.
prepare() {
    local file=$1
    shift
    [ -e "$file" ] || { "$@" >"$file.part" && mv "$file.part" "$file"; }
}

one_line() { zcat "$@" | grep -v '>' | tr -d '\n' | tr '[:lower:]' '[:upper:]'; }

prepare ecoli one_line /usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz
prepare chrx one_line "$smalt/hs37chrXtrunc.fa.gz"
