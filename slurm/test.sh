#!/usr/bin/env bash
# Runs check.sh against a private Slurm on loopback, requeues a shard halfway, and
# compares the merged report with a plain batch's. It needs root, Go, and Debian's
# slurmctld, slurmd, slurm-client and munge.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
chmod 755 "$work"
export SLURM_CONF=$work/slurm.conf MUSKET=$work/musket
cleanup() {
  scancel --user="$(id -un)" 2>/dev/null || true
  jobs -p | xargs -r kill 2>/dev/null || true
  wait
  rm -rf "$work"
}
trap cleanup EXIT

await() {
  for _ in $(seq 1200); do
    if "${@:2}"; then return; fi
    sleep 0.1
  done
  echo "gave up waiting for $1" >&2
  tail -n 20 "$work"/*.log >&2
  exit 1
}

go build -o "$MUSKET" ./cmd/musket
mkdir "$work/state" "$work/spool"
host=$(hostname -s)
cat >"$SLURM_CONF" <<CONF
ClusterName=musket
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=36817
SlurmdPort=36818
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
MaxArraySize=10
SchedulerParameters=batch_sched_delay=0,sched_interval=1
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=2000
PartitionName=all Nodes=ALL Default=YES State=UP
CONF
mungekey --create --keyfile="$work/munge.key"
munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
  --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" >"$work/munged.log" 2>&1 &
await munged test -S "$work/munge.socket"
slurmctld -D >"$work/slurmctld.log" 2>&1 &
slurmd -D >"$work/slurmd.log" 2>&1 &
is_idle() { [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; }
await "the node" is_idle

# The large benchmarks keep each shard busy for long enough to be requeued.
corpus="$work/a corpus" out="$work/the report"
"$MUSKET" generate --count 90 --out "$corpus"
batch=("$corpus" corpus/programs/bench/mcs.mkt --param n=6,6,6,6,6,6)
MUSKET_SBATCH=--mem=900 slurm/check.sh 3 "$out" "${batch[@]}"

is_halfway() { [ -f "$out/1-of-3.journal" ] && [ "$(wc -l <"$out/1-of-3.journal")" -gt 20 ]; }
await "the first shard" is_halfway
first=$(squeue --noheader --array --name=musket-check --format=%i | grep '_1$')
scontrol requeue "$first"
# Slurm would hold a requeued job back for two minutes.
has_restarted() {
  scontrol update JobId="$first" StartTime=now 2>/dev/null
  [ "$(grep -c '"shard"' "$out/1-of-3.journal")" = 2 ]
}
await "the requeued shard" has_restarted
await "the merge" test -s "$out/status"

grep 'came from the journal' "$out/1-of-3.log"
status=0
"$MUSKET" check "${batch[@]}" --json >"$work/plain.jsonl" || status=$?
cmp "$work/plain.jsonl" "$out/report.jsonl"
[ "$(cat "$out/status")" = "$status" ]
echo "ok: after a requeue, the merged report of $(wc -l <"$out/report.jsonl") programs is the plain one"

mkdir "$work/safe" "$work/unsafe"
for name in a b; do
  echo "assert true // $name" >"$work/safe/$name.mkt"
  echo "assert false // $name" >"$work/unsafe/$name.mkt"
done
out=$work/small
expect_status() {
  await "the merge" test -s "$out/status"
  [ "$(cat "$out/status")" = "$1" ]
}
expect_refusal() {
  local status=0
  slurm/check.sh "${@:2}" >"$work/submitted" 2>"$work/refusal" || status=$?
  [ "$status" = 2 ]
  grep -q -- "$1" "$work/refusal"
  [ ! -s "$work/submitted" ]
  [ ! -e "$out/status" ]
}
# This musket notes its arguments, and fails in a shard while the file "broken" exists.
cat >"$work/watched" <<SCRIPT
#!/bin/sh
echo "\$*" >>"$work/calls"
case "\$*" in *--shard*) [ ! -e "$work/broken" ] || exit 2 ;; esac
exec "$MUSKET" "\$@"
SCRIPT
chmod +x "$work/watched"
MUSKET=$work/watched

MUSKET_SBATCH="--export=NONE --exclusive --chdir=/" slurm/check.sh 2 "$out" "$(realpath --relative-to=. "$work/safe")"
expect_status 0
grep -q -- '--workers 2 .*--shard 1/2' "$work/calls"
echo "ok: --export=NONE, --exclusive and --chdir"

expect_refusal timout 2 "$out" "$work/unsafe" --timout 2s
expect_refusal absent 2 "$out" "$work/absent"
expect_refusal 'leave out --csv' 2 "$out" "$work/unsafe" --csv=r.csv
expect_refusal 'at most 9 shards' 10 "$out" "$work/unsafe"
echo "ok: bad arguments submit nothing"

touch "$work/broken"
slurm/check.sh 2 "$out" "$work/unsafe"
expect_status 2
grep -q 'shard 2/2 did not start' "$out/report.txt"
rm "$work/broken"
slurm/check.sh 2 "$out" "$work/unsafe"
expect_status 1
echo "ok: the journals of an earlier batch are not merged"
