# Snakemake's defaults for this workflow. The command line overrides them.
rerun-incomplete: true
scheduler: greedy  # the jobs are small, and the default solver takes longer than it saves
resources:
  downloads: 1  # one progress bar at a time
