#!/usr/bin/env bash
# Runs a spec on Slurm: a job array of N shards, and a job that merges them.
#
#   slurm.sh SPEC N [OPTION...]     the options are those of `bistro merge`
#
#   CPUS=8        cores for each job (default: 1)
#   ONLY=3,7      run just these shards again, then merge
#   BISTRO=PATH   the command (default: bistro)
#
# sbatch reads its own variables too, such as SBATCH_PARTITION and SBATCH_TIMELIMIT. With SBATCH_WAIT=1 this script
# waits for the merge, and exits with its code. The spec's folder must be shared by all nodes.
set -euo pipefail

submit() {
  if [[ $# -lt 2 || $1 != *.bist || ! -f $1 || ! $2 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 SPEC.bist N [OPTION...]" >&2
    exit 2
  fi
  local spec=$1 shards=$2 array
  shift 2
  local folder=${spec%.bist}.shards
  local logs=${folder//%/%%}
  mkdir -p "$folder"
  array=$(env -u SBATCH_WAIT sbatch --parsable --job-name=bistro-shard --cpus-per-task="${CPUS:-1}" \
    --array="${ONLY:-1-$shards}" --output="$logs/%a.log" "$0" --as-shard "$spec" "$shards" "$@")
  echo "The shards are job ${array%%;*}. The merge will print to $folder/merge.log."
  # With afterok, a lost shard would leave the merge pending. With afterany it runs, and names what is missing.
  sbatch --job-name=bistro-merge --cpus-per-task="${CPUS:-1}" --dependency="afterany:${array%%;*}" \
    --output="$logs/merge.log" "$0" --as-merge "$spec" "$@"
}

shard() {
  local command=(run "$1" --shard "$SLURM_ARRAY_TASK_ID/$2")
  shift 2
  # The other options concern the merge alone.
  while [[ $# -gt 0 ]]; do
    case $1 in
    --scheme) command+=("$1" "${2-}") ;;
    --scheme=* | --masked | --classify) command+=("$1") ;;
    esac
    shift
  done
  run_bistro "${command[@]}"
}

run_bistro() {
  exec "${BISTRO:-bistro}" "$@" --threads "${SLURM_CPUS_PER_TASK:-1}"
}

# Slurm runs a copy of this script for each job.
case ${1-} in
--as-shard) shard "${@:2}" ;;
--as-merge) run_bistro merge "${@:2}" ;;
*) submit "$@" ;;
esac
