#!/usr/bin/env bash
# One MPI rank for each GPU.
# Usage: sbatch gpu.sbatch run DATA --replicates 1e9
#SBATCH --job-name=shoal
#SBATCH --nodes=1
#SBATCH --gpus-per-node=4
#SBATCH --ntasks-per-node=4
#SBATCH --cpus-per-task=4
#SBATCH --time=01:00:00
# Two minutes before the limit shoal gets a signal, and writes a checkpoint.
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

srun --ntasks=1 "${SHOAL:-shoal}" validate --backend cuda || exit
srun "${SHOAL:-shoal}" "$@" --backend cuda --out "${OUT:-shoal-$SLURM_JOB_ID}" --resume
status=$?
[ "$status" -ne 138 ] || scontrol requeue "$SLURM_JOB_ID"
exit "$status"
