#!/usr/bin/env bash
# One shard in each task of a job array, with no MPI.
# Usage: sbatch array.sbatch calibrate DATA --studies 1e4
# Then:  shoal merge shards/* --out whole
# To finish some tasks again: SHARDS=16 sbatch --array=3,7 array.sbatch ...
#SBATCH --job-name=shoal
#SBATCH --array=0-15
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=8
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@120

exec "${SHOAL:-shoal}" "$@" --backend cpu --threads "$SLURM_CPUS_PER_TASK" --resume \
  --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" --out "${OUT:-shards}/$SLURM_ARRAY_TASK_ID"
