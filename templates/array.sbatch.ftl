#!/usr/bin/env bash
# Written by equistim ${version}: ${traces} trace(s) in ${slurm.shards} shard(s). Submit it with sbatch.
# The compilation is in the cache, so a shard only draws. Together they equal a single run.
#SBATCH --job-name=equistim
#SBATCH --array=0-${slurm.shards - 1}
#SBATCH --cpus-per-task=1
set -euo pipefail

shard=$SLURM_ARRAY_TASK_ID
before=$((shard * ${slurm.traces_each}))
traces=$((${traces} - before < ${slurm.traces_each} ? ${traces} - before : ${slurm.traces_each}))

# A design's memory images are first looked for where the command was given.
[[ ! -d ${slurm.working_folder} ]] || cd ${slurm.working_folder}

exec ${slurm.command} \
  --first-trace $((${first_trace} + before)) --traces "$traces" \
  --threads "${r"${SLURM_CPUS_PER_TASK:-1}"}" --out ${slurm.folder}/"shard_$shard"
