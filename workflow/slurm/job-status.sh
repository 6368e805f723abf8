#!/bin/sh
# Tells Snakemake how a job stands. Without this, it would wait for ever on one that was cancelled or ran out of time.
job=${1%%;*}

# Prints the verdict and stops, if the text holds a state that settles it.
settle() {
  case $1 in
    *PENDING* | *CONFIGURING* | *RUNNING* | *COMPLETING* | *SUSPENDED* | *REQUEUE* | *RESIZING* | *STAGE_OUT* | *STOPPED*) echo running ;;
    *COMPLETED*) echo success ;;
    *FAIL* | *CANCELLED* | *TIMEOUT* | *OUT_OF_MEMORY* | *DEADLINE* | *PREEMPTED* | *REVOKED*) echo failed ;;
    *) return ;;
  esac
  exit
}

if queue=$(squeue --noheader --states=all --format=%T --jobs="$job" 2>&1); then
  settle "$queue"
fi
if accounts=$(sacct --noheader --allocations --parsable2 --format=State --jobs="$job" 2>&1); then
  settle "$accounts"
  accounts=none
fi

# A query that fails says nothing about the job. It is lost only if Slurm has forgotten it, and has no account of it.
case $queue/$accounts in
  *"Invalid job id"*/none | *"Invalid job id"*/*disabled* | *"Invalid job id"*/*"not found"*) echo failed ;;
  *) echo running ;;
esac
