#!/usr/bin/env bash
# Runs the Snakemake workflow through a Slurm of one node, with the commands that cst-tools(7) gives,
# and compares each table with that of a single run. Usage, as root: check-slurm.sh BUILD_DIR
#
# The cluster has namespaces of its own: its only network is the loopback, and it ends with this
# script, however that ends. Debian has Snakemake 7; the current one comes from PyPI, if that can be
# reached, and goes under the build directory.
set -euo pipefail
current=$(cd "$1" && pwd)/snakemake
if [ $$ -ne 1 ]; then
    [ -x "$current/bin/snakemake" ] || { python3 -m venv "$current" &&
        "$current/bin/pip" install -q 'snakemake>=9' snakemake-executor-plugin-cluster-sync; } || true
    [ "$(id -u)" -eq 0 ] || exec sudo "$0" "$@"
    exec unshare --net --uts --pid --mount-proc --fork --kill-child "$0" "$@"
fi
source=$(cd "$(dirname "$0")/.." && pwd)
PATH=$(cd "$1" && pwd)/bin:$PATH:/usr/sbin:/sbin
cluster=$(mktemp -d)
trap 'tail -n 20 "$cluster"/*.log "$cluster"/work-*/slurm-* || true' ERR
trap 'rm -rf "$cluster"' EXIT
chmod 755 "$cluster"
cd "$cluster"
export SLURM_CONF=$cluster/slurm.conf HOME=$cluster

ip link set lo up
# Slurm's look-ups ignore IPv4 unless the host has an address other than 127.0.0.1.
ip address add 127.0.0.2/8 dev lo
hostname localhost
mkdir state spool
cat >slurm.conf <<END
ClusterName=check
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$cluster/munge.socket
StateSaveLocation=$cluster/state
SlurmdSpoolDir=$cluster/spool
SlurmctldPidFile=$cluster/slurmctld.pid
SlurmdPidFile=$cluster/slurmd.pid
SlurmctldLogFile=$cluster/slurmctld.log
SlurmdLogFile=$cluster/slurmd.log
JobCompType=jobcomp/filetxt
JobCompLoc=$cluster/completed
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
$(slurmd -C | head -n 1) NodeAddr=127.0.0.1
PartitionName=all Nodes=ALL Default=YES State=UP
END
mungekey --keyfile=munge.key
munged --force --key-file=munge.key --socket="$cluster/munge.socket" --pid-file="$cluster/munged.pid" \
    --log-file="$cluster/munged.log" --seed-file="$cluster/munged.seed"
slurmctld
slurmd
timeout 60 sh -c 'until sinfo -ho %t | grep -qx idle; do sleep 1; done'

genome=/usr/share/doc/smalt/test/data/hs37chrXtrunc.fa.gz
partial-covers --mask N --window 10k --min-window 5k --best --min-length 6 -n 1 $genome >wanted.tsv

# Runs the guide's command for the Snakemake that comes first in PATH.
check_guide() {
    local version option=--executor
    version=$(snakemake --version)
    [ "${version%%.*}" -ge 8 ] || option='--cluster-sync '
    cd "$(mktemp -d "$cluster/work-XXXX")"
    cp "$source/man/examples/Snakefile" .
    ln -s $genome chrX.fa.gz
    sed -n "/^snakemake .*--jobs 8 $option/,/^\.Ed/p" "$source/man/cst-tools.7" | sed '$d; s/\\e/\\/' >guide
    : >../completed
    timeout 900 bash guide
    cmp ../wanted.tsv windows.tsv
    [ "$(grep -ac JobState=COMPLETED ../completed)" -eq 9 ]
    echo "ok: with Snakemake $version, nine Slurm jobs gave the table of a single run"

    # The same command with the guide's settings for a corpus, in a budget of two files.
    mkdir corpus
    zcat $genome | sed -n '200001,400000p' | split -l 40000 - corpus/
    printf '%s\n' corpus/* >corpus.list
    sed -i '$d' guide
    sed -n '/^--config files=/,/^\.Ed/p' "$source/man/cst-tools.7" | sed '$d; s/\\e/\\/; s/=16000/=200/' >>guide
    : >../completed
    timeout 900 bash guide
    cst-mask -F lines --min-length 50 --keep-first --rewrite cut --join --output-dir joined corpus/*
    diff -r joined clean
    [ "$(cat clean/corpus/* | wc -c)" -lt "$(cat corpus/* | wc -c)" ]
    [ "$(grep -ac JobState=COMPLETED ../completed)" -eq 3 ]
    echo "ok: with Snakemake $version, three Slurm jobs gave the files of one --join"
}

check_guide
if [ -x "$current/bin/snakemake" ]; then
    PATH=$current/bin:$PATH check_guide
else
    echo "NOT CHECKED: the command for the current Snakemake, which pip could not install" >&2
fi
