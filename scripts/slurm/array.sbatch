#!/usr/bin/env bash
# One shard in each task of a job array, with no MPI. The tasks' numbers may start anywhere.
# Usage: sbatch array.sbatch calibrate DATA --studies 1e4
# Then:  shoal merge shards/* --out whole
# To finish some tasks again: SHARDS=16 sbatch --array=3,7 array.sbatch ...
#SBATCH --job-name=shoal
#SBATCH --array=0-15
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=8
#SBATCH --time=01:00:00
# Two minutes before the limit this script gets a signal, and shoal writes a checkpoint.
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

task=$SLURM_ARRAY_TASK_ID
if [ -z "${SHARDS:-}" ] && ((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1 != SLURM_ARRAY_TASK_COUNT)); then
  echo "The array's numbers have gaps, so they do not show how many shards there are. Set SHARDS." >&2
  exit 2
fi
shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}

# Slurm kills what is left when this script ends, so it passes signals on and stays until shoal has saved.
trap 'kill -USR1 $!' USR1
trap 'kill -TERM $!' TERM
"${SHOAL:-shoal}" "$@" --backend cpu --threads "$SLURM_CPUS_PER_TASK" --no-mpi --resume \
  --shard "$((task % shards))/$shards" --out "${OUT:-shards}/$task" &
# A signal cuts a wait short. Once shoal has gone, one more gives its own status.
while kill -0 $! 2>/dev/null; do wait $!; done
wait $!
status=$?
[ "$status" -ne $((128 + $(kill -l USR1))) ] || scontrol requeue "${SLURM_ARRAY_JOB_ID}_$task"
exit "$status"
