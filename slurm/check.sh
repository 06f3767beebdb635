#!/usr/bin/env bash
# Takes a corpus to a merged report on a Slurm cluster: one array task for each
# shard, and then one job that merges their journals.
#
#   slurm/check.sh SHARDS OUT_DIR PATH... [flags of musket check]
#
# musket ($MUSKET, or the one on PATH), the corpus and OUT_DIR must be visible on
# every node. Options for sbatch go in its own variables, such as SBATCH_PARTITION,
# or in $MUSKET_SBATCH, as in "--cpus-per-task=8 --mem=16G". A requeued job, or this
# same command run again, resumes from the journals. It prints the merge job's id.
set -euo pipefail

case "${1-}" in
--as-shard)
  shards=$2 out=$3
  shift 3
  limits=(--workers "${SLURM_CPUS_PER_TASK:-1}")
  if [ "${SLURM_MEM_PER_NODE:-0}" -gt 0 ]; then
    limits+=(--max-memory "${SLURM_MEM_PER_NODE}MiB")
  elif [ "${SLURM_MEM_PER_CPU:-0}" -gt 0 ]; then
    limits+=(--max-memory "$((SLURM_MEM_PER_CPU * ${SLURM_CPUS_PER_TASK:-1}))MiB")
  fi
  exec "$MUSKET" check "${limits[@]}" --shard "$SLURM_ARRAY_TASK_ID/$shards" \
    --journal "$out/$SLURM_ARRAY_TASK_ID-of-$shards.journal" "$@"
  ;;
--as-merge)
  shards=$2 out=$3 status=0
  journals=("$out"/*-of-"$shards".journal)
  "$MUSKET" merge "${journals[@]}" --csv "$out/report.csv" --junit "$out/report.xml" --html "$out/report.html" \
    >"$out/report.txt" 2>&1 || status=$?
  "$MUSKET" merge "${journals[@]}" --json >"$out/report.jsonl" || true
  echo "$status" >"$out/status"
  exit "$status"
  ;;
esac

if [ $# -lt 3 ] || ! [[ $1 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 SHARDS OUT_DIR PATH... [flags of musket check]" >&2
  exit 2
fi
if ! MUSKET=$(command -v "${MUSKET:-musket}"); then
  echo "$0: put musket on PATH, or set MUSKET" >&2
  exit 2
fi
export MUSKET
shards=$1 out=$2
shift 2
mkdir -p "$out"
rm -f "$out"/status "$out"/report.{txt,jsonl,csv,xml,html}
read -ra options <<<"${MUSKET_SBATCH-}"
submit=(sbatch --parsable --requeue --open-mode=append "${options[@]}")
logs=${out//%/%%}

array=$("${submit[@]}" --job-name=musket-check --array="1-$shards" --output="$logs/%a-of-$shards.log" \
  "$0" --as-shard "$shards" "$out" "$@")
# afterany, since a shard that refutes a claim exits with 1.
"${submit[@]}" --job-name=musket-merge --dependency="afterany:${array%%;*}" --output="$logs/merge.log" \
  "$0" --as-merge "$shards" "$out"
