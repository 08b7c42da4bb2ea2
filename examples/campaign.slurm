#!/bin/sh
# A campaign as a Slurm job array. Run ./windrig --version once first, so that the shards do not each build.
#   job=$(sbatch --parsable examples/campaign.slurm)
#   sbatch --dependency=afterok:$job --wrap './windrig campaign --merge runs/shard-* --out runs/merged'
#SBATCH --array=1-8
#SBATCH --cpus-per-task=4
#SBATCH --mem=2G
#SBATCH --time=00:30:00

exec ./windrig campaign --controller qlpv-mpc --controller exclusion-zone \
  --vary controller.q=0.1,0.25,0.5 --vary controller.band_rad_s=0.1,0.2 --seeds "${SEEDS:-1-200}" \
  --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --out "runs/shard-$SLURM_ARRAY_TASK_ID"
