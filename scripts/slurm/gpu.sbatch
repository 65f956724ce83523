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

shoal=${SHOAL:-shoal}
mpi_type=${SLURM_MPI_TYPE:-$("$shoal" --slurm-mpi)} || exit
# Ranks end together. If one is killed, the others would otherwise wait for it until the time limit.
patience=--wait=${SLURM_WAIT:-60}
# Slurm's default barrier can let a rank send to one that is still starting, which crashes Open MPI.
export SLURM_PMIX_FENCE=${SLURM_PMIX_FENCE:-ring}
# Some releases of Slurm do not pass this on from sbatch to srun.
cpus=--cpus-per-task=$SLURM_CPUS_PER_TASK

# Each task sees only its own GPU, since a process can use only one slice of a GPU that MIG divides. This goes to
# srun because sbatch in Slurm 23.11 refuses it without --ntasks. Tasks that outnumber the GPUs take them in turn.
gpus=--gpus-per-task=1
((SLURM_NTASKS_PER_NODE <= SLURM_GPUS_ON_NODE)) || gpus=--gpu-bind=map_gpu:$(seq -s , 0 $((SLURM_GPUS_ON_NODE - 1)))

# Each task first checks the GPU that it will use.
srun --mpi=none "$cpus" "$gpus" "$shoal" validate --backend cuda &&
  srun --mpi="$mpi_type" "$patience" "$cpus" "$gpus" "$shoal" "$@" --backend cuda --out "${OUT:-shoal-$SLURM_JOB_ID}" --resume
status=$?
[ "$status" -ne $((128 + $(kill -l USR1))) ] || scontrol requeue "$SLURM_JOB_ID"
exit "$status"
