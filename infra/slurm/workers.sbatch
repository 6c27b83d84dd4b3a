#!/usr/bin/env bash
# One worker for each job of the array. They join the cluster that the environment names:
#   TEMPORAL_ADDRESS=head:7233 NATS_URL=nats://head:4222 sbatch --array=1-20 workers.sbatch

#SBATCH --job-name=rvesweep-worker
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=16
#SBATCH --mem=32G
#SBATCH --time=04:00:00
# Two minutes before the time limit the worker stops taking work, and finishes what it has.
#SBATCH --signal=B:TERM@120

set -euo pipefail
: "${TEMPORAL_ADDRESS:?say where Temporal is}" "${NATS_URL:?say where NATS is}"

# Slurm counts memory in megabytes. A fifth is left to the process itself.
memory="$((SLURM_MEM_PER_NODE * 4 / 5))MB"

# exec, so that the signal reaches the worker and not this shell.
exec "${RVESWEEP:-rvesweep}" worker --slots "$SLURM_CPUS_PER_TASK" --memory "$memory" --drain-seconds 50
