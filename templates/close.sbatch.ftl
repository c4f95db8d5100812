#!/usr/bin/env bash
# Written by equistim ${version}: coverage closure in ${slurm.shards} shard(s). Submit it with sbatch.
# Each goal belongs to one shard. What earlier runs have met is in the manifest beside this file.
#SBATCH --job-name=equistim-close
#SBATCH --array=0-${slurm.shards - 1}
#SBATCH --cpus-per-task=1
set -euo pipefail

shard=$SLURM_ARRAY_TASK_ID

# A design's memory images are first looked for where the command was given.
[[ ! -d ${slurm.working_folder} ]] || cd ${slurm.working_folder}

exec ${slurm.command} \
  --seen ${slurm.folder}/manifest.json --shard "$shard/${slurm.shards}" \
  --threads "${r"${SLURM_CPUS_PER_TASK:-1}"}" --out ${slurm.folder}/"shard_$shard"
