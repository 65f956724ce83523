#!/usr/bin/env bash
# One MPI rank on each node, using all its cores.
# Usage: sbatch cpu.sbatch sweep choices DATA --replicates 1e6
#SBATCH --job-name=shoal
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --time=01:00:00
# Two minutes before the limit shoal gets a signal, and writes a checkpoint.
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

shoal=${SHOAL:-shoal}
mpi_type=${SLURM_MPI_TYPE:-$("$shoal" --slurm-mpi)} || exit
# Ranks end together. If one is killed, the others would otherwise wait for it until the time limit.
patience=--wait=${SLURM_WAIT:-60}
# Slurm's default barrier can let a rank send to one that is still starting, which crashes Open MPI.
export SLURM_PMIX_FENCE=${SLURM_PMIX_FENCE:-ring}

srun --mpi="$mpi_type" "$patience" --cpus-per-task="$SLURM_CPUS_ON_NODE" \
  "$shoal" "$@" --backend cpu --out "${OUT:-shoal-$SLURM_JOB_ID}" --resume
status=$?
[ "$status" -ne $((128 + $(kill -l USR1))) ] || scontrol requeue "$SLURM_JOB_ID"
exit "$status"
