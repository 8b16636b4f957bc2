# rhythmlab run --profile profiles/slurm --configfile my.yaml
executor: slurm
jobs: 100
cores: 2  # the most that one grouped job takes
latency-wait: 60
retries: 1  # a retry asks for twice the memory and time
group-components:
  simulations: 4
  recordings: 4
  unpacking: 50
  summaries: 1  # all of a dataset's group stages and figures
  calibration_runs: 1
