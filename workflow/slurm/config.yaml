# A Slurm profile for Snakemake 7: --profile workflow/slurm. Later versions read config.v8+.yaml.
# Add your partition and account to the sbatch line.
cluster: >-
  mkdir -p slurm-logs &&
  sbatch --parsable --job-name=glmaspu-{rule} --cpus-per-task={threads} --mem={resources.mem_mb}
  --time={resources.minutes} --output=slurm-logs/%j.log
cluster-status: job-status.sh
cluster-cancel: scancel
jobs: 100
retries: 3
rerun-incomplete: true
latency-wait: 30
max-status-checks-per-second: 1
