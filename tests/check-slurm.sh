#!/usr/bin/env bash
# Runs the Snakemake workflow through a Slurm of one node, with the command that cst-tools(7) gives,
# and compares its table with that of a single run. Usage, as root: check-slurm.sh BUILD_DIR
#
# The cluster has namespaces of its own: its only network is the loopback, and it ends with this
# script, however that ends.
set -euo pipefail
if [ $$ -ne 1 ]; then
    [ "$(id -u)" -eq 0 ] || exec sudo "$0" "$@"
    exec unshare --net --uts --pid --mount-proc --fork --kill-child "$0" "$@"
fi
source=$(cd "$(dirname "$0")/.." && pwd)
PATH=$(cd "$1" && pwd)/bin:$PATH:/usr/sbin:/sbin
cluster=$(mktemp -d)
trap 'tail -n 20 "$cluster"/*.log "$cluster"/work/slurm-* || true' ERR
trap 'rm -rf "$cluster"' EXIT
chmod 755 "$cluster"
cd "$cluster"
export SLURM_CONF=$cluster/slurm.conf HOME=$cluster

ip link set lo up
# Slurm's look-ups ignore IPv4 unless the host has an address other than 127.0.0.1.
ip address add 127.0.0.2/8 dev lo
hostname localhost
mkdir state spool work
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

cd work
cp "$source/man/examples/Snakefile" .
ln -s /usr/share/doc/smalt/test/data/hs37chrXtrunc.fa.gz chrX.fa.gz
sed -n '/^snakemake .*--jobs/,/^\.Ed/p' "$source/man/cst-tools.7" | sed '$d; s/\\e/\\/' >guide
timeout 900 bash guide
partial-covers --mask N --window 10k --min-window 5k --best --min-length 6 -n 1 chrX.fa.gz | cmp - windows.tsv
[ "$(grep -c JobState=COMPLETED ../completed)" -eq 9 ]
echo "ok: nine Slurm jobs gave the table of a single run"
