#!/usr/bin/env bash
# Scores suites as a Slurm job array, one shard for each task. A requeued task goes on where it stopped.
#
#   sbatch --array=1-8 --cpus-per-task=4 scripts/slurm-array.sbatch results suite.xsb --time-limit 30
#   sokoban report results/shard-*.jsonl
#
# All arguments after the results folder go to `sokoban run`.
# SOKOBAN names the program if it is not on PATH.
# SHARDS is the number of shards, for submitting only some of them again: SHARDS=8 sbatch --array=3,5 ...
#
#SBATCH --job-name=sokoban
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

if [ $# -lt 1 ] || [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
  echo "usage: sbatch --array=1-N slurm-array.sbatch RESULTS_FOLDER [ARGUMENTS OF sokoban run]..." >&2
  exit 2
fi
shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
if [ "${SLURM_ARRAY_TASK_MIN:?}" -lt 1 ] || [ "$SLURM_ARRAY_TASK_MAX" -gt "$shards" ]; then
  echo "The tasks must be numbered from 1 to $shards. To run only some shards, set SHARDS to their full number." >&2
  exit 2
fi

results=$1
shift
mkdir -p "$results"

# Not every cluster confines a job to its cores. Take as many as were asked for.
jobs=(--jobs "${SLURM_CPUS_PER_TASK:-1}")
for argument in "$@"; do
  case $argument in -j* | --jobs | --jobs=*) jobs=() ;; esac
done

# With exec, Slurm's SIGTERM reaches the program, which then ends with its records whole.
exec "${SOKOBAN:-sokoban}" run "$@" "${jobs[@]}" --shard "$SLURM_ARRAY_TASK_ID/$shards" \
  --out "$results/shard-$SLURM_ARRAY_TASK_ID-of-$shards.jsonl" --resume
