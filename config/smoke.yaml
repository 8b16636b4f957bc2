# A quick run of every rule on a little simulated data.
results: results/smoke
datasets:
  - name: beta
    study: beta_events
    simulate: {n_recordings: 6}
    params: {n_bootstraps: 1000, n_permutations: 1000}
