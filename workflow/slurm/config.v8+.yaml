# A Slurm profile for Snakemake 8 and 9: --profile workflow/slurm. It needs the package snakemake-executor-plugin-slurm.
executor: slurm
# default-resources:
#   slurm_partition: your-partition
#   slurm_account: your-account
jobs: 100
retries: 3
rerun-incomplete: true
latency-wait: 30
max-status-checks-per-second: 1
