#!/usr/bin/env bash
# Runs the workflow on a private one-node Slurm on loopback, cancels a job midway, and checks that the retry gives the same
# table as one unbroken scan. Needs root, and Debian's slurm-wlm, munge and snakemake.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
cli=${GLMASPU_DLL:-}
if [ -z "$cli" ]; then
  dotnet build "$root/src/Glmaspu.Cli" -c Release >/dev/null
  cli=$root/artifacts/bin/Glmaspu.Cli/release/Glmaspu.Cli.dll
fi
work=$(mktemp -d)
chmod 755 "$work"
cd "$work"
trap 'kill $(jobs -p) 2>/dev/null; wait; rm -rf "$work"' EXIT

head -c 1024 /dev/urandom >munge.key
chmod 400 munge.key
munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" 2>munge.log &

node=$(hostname -s)
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=check
SlurmctldHost=$node(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=$node NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=all Nodes=ALL Default=YES State=UP
CONF
mkdir state spool
sleep 1
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D >slurmd.log 2>&1 &

# Waits for a command to succeed, for ten minutes at most.
await() {
  for _ in $(seq 3000); do
    if "$@"; then return; fi
    sleep 0.2
  done
  tail -n 20 ./*.log >&2
  echo "Gave up waiting for: $*" >&2
  exit 1
}
node_is_idle() { [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }
resume=scan.shards/1-of-2.tsv.resume
shard_is_midway() { [ -f $resume ] && [ "$(wc -l <$resume)" -ge 100 ]; }
await node_is_idle

cat >config.yaml <<CONF
glmaspu: [dotnet, "$cli"]
scan:
  data: $root/data/traits.tsv
  formula: disease ~ age + sex
  genotypes: $root/data/eur.bed
  genes: $root/data/genes.loc
  draws: 100000
out: scan
shards: 2
mem_mb: 1000
CONF
snakemake --snakefile "$root/workflow/Snakefile" --configfile config.yaml --profile "$root/workflow/slurm" >snakemake.log 2>&1 &
workflow=$!

await shard_is_midway
job=$(basename "$(grep -l 'index=1$' slurm-logs/*.log)" .log)
scancel "$job"
echo "Cancelled job $job with $(($(wc -l <$resume) - 2)) of its sets saved."
wait $workflow || { cat snakemake.log >&2; exit 1; }
grep -q 'Trying to restart' snakemake.log || { echo "The job finished before it could be cancelled." >&2; exit 1; }

dotnet "$cli" scan --data "$root/data/traits.tsv" --formula "disease ~ age + sex" --genotypes "$root/data/eur.bed" \
  --genes "$root/data/genes.loc" --draws 100000 --out unbroken.tsv >/dev/null
cmp scan.tsv unbroken.tsv
echo "The retry gave the same table as an unbroken scan."
