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

refuse() {
  echo "$0: $*" >&2
  exit 2
}

journal_of() { echo "$out/$1-of-$shards.journal"; }

# A shard writes one such line each time that it starts.
count_starts() {
  local journal
  journal=$(journal_of "$1")
  if [ -f "$journal" ]; then
    grep -ac '{"journal":[0-9]*,"batch":"[0-9a-f]*","shard":' "$journal" || true
  else
    echo 0
  fi
}

run_shard() {
  # Only --cpus-per-task sets SLURM_CPUS_PER_TASK; --exclusive does not.
  local cpus=${SLURM_CPUS_ON_NODE:-${SLURM_CPUS_PER_TASK:-1}}
  local limits=(--workers "$cpus")
  if [ "${SLURM_MEM_PER_NODE:-0}" -gt 0 ]; then
    limits+=(--max-memory "${SLURM_MEM_PER_NODE}MiB")
  elif [ "${SLURM_MEM_PER_CPU:-0}" -gt 0 ]; then
    limits+=(--max-memory "$((SLURM_MEM_PER_CPU * cpus))MiB")
  fi
  cd "$folder"
  exec "$musket" check "${limits[@]}" --shard "$SLURM_ARRAY_TASK_ID/$shards" \
    --journal "$(journal_of "$SLURM_ARRAY_TASK_ID")" "$@"
}

# The journal of a shard that never started holds only an earlier submission's results.
merge_shards() {
  local journals=() status=0 k
  : >"$out/report.txt"
  for ((k = 1; k <= shards; k++)); do
    journals+=("$(journal_of "$k")")
    if [ "$(count_starts "$k")" -le "${submission[k]}" ]; then
      echo "shard $k/$shards did not start; see $out/$k-of-$shards.log" >>"$out/report.txt"
      status=2
    fi
  done
  if [ "$status" = 0 ]; then
    "$musket" merge "${journals[@]}" --csv "$out/report.csv" --junit "$out/report.xml" --html "$out/report.html" \
      >"$out/report.txt" 2>&1 || status=$?
    "$musket" merge "${journals[@]}" --json >"$out/report.jsonl" || true
  fi
  echo "$status" >"$out/status"
  exit "$status"
}

check_arguments() {
  local argument limit
  for argument; do
    case $argument in
    --) break ;;
    -) refuse "a job has no standard input; name a file" ;;
    -h | --help | --dry-run | --dry-run=*) refuse "with $argument, no shard would check anything" ;;
    esac
    case ${argument%%=*} in
    --shard | --journal | --csv | --junit | --html) refuse "leave out ${argument%%=*}: this script sets it" ;;
    esac
  done
  "$musket" check --dry-run "$@" >/dev/null </dev/null || refuse "nothing was submitted"
  [[ $out != *\\* ]] || refuse "sbatch cannot write logs to a folder with a backslash in its path"
  # The highest index of an array is one less than MaxArraySize.
  limit=$(scontrol show config 2>/dev/null | sed -n 's/^MaxArraySize *= *\([0-9]*\).*/\1/p') || true
  if [ -n "$limit" ] && [ "$shards" -ge "$limit" ]; then
    refuse "this cluster's MaxArraySize is $limit, which allows at most $((limit > 0 ? limit - 1 : 0)) shards"
  fi
}

# A job gets all that it needs as arguments, since --export=NONE leaves it no variables.
case "${1-}" in
--as-shard | --as-merge)
  role=$1 id=$2 musket=$3 folder=$4 shards=$5 out=$6
  shift 6
  mapfile -t submission <"$out/submission"
  [ "${submission[0]}" = "$id" ] || refuse "a later submission has taken over $out"
  if [ "$role" = --as-shard ]; then run_shard "$@"; else merge_shards; fi
  ;;
esac

if [ $# -lt 3 ] || ! [[ $1 =~ ^[1-9][0-9]{0,8}$ ]] || [[ -z $2 || $2 = -* ]]; then
  echo "usage: $0 SHARDS OUT_DIR PATH... [flags of musket check]" >&2
  exit 2
fi
shards=$1 out=$2
shift 2
[[ $out = /* ]] || out=$PWD/$out
# Even if this submission is refused, an earlier pass must not stand for it.
rm -f "$out/status"
musket=$(command -v "${MUSKET:-musket}") || refuse "put musket on PATH, or set MUSKET"
[[ $musket = /* ]] || musket=$PWD/$musket
command -v sbatch >/dev/null || refuse "sbatch is not on PATH"
check_arguments "$@"

mkdir -p "$out"
id=$(date +%s)-$$-$RANDOM
{
  echo "$id"
  for ((k = 1; k <= shards; k++)); do count_starts "$k"; done
} >"$out/submission"
rm -f "$out"/status "$out"/report.{txt,jsonl,csv,xml,html}
unset SBATCH_ARRAY_INX # it would make an array of the merge
read -ra options <<<"${MUSKET_SBATCH-}"
submit=(sbatch --parsable --requeue --open-mode=append ${options[@]+"${options[@]}"})
job=("$id" "$musket" "$PWD" "$shards" "$out")
logs=${out//%/%%}

# Under --wait sbatch exits as the shards do, so only a missing id means failure.
array=$("${submit[@]}" --job-name=musket-check --array="1-$shards" --output="$logs/%a-of-$shards.log" \
  "$0" --as-shard "${job[@]}" "$@") || [ -n "$array" ] || refuse "sbatch refused the shards"
# afterany, since a shard that refutes a claim exits with 1.
"${submit[@]}" --job-name=musket-merge --dependency="afterany:${array%%;*}" --output="$logs/merge.log" \
  "$0" --as-merge "${job[@]}"
