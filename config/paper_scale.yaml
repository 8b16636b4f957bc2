# phase_coding on simulated data of the paper's size: 140 sites with about 500 correct trials each.
# The numbers of permutations and bootstraps are the defaults, which are the paper's.
datasets:
  - name: phase_paper_scale
    study: phase_coding
    simulate: {n_sites: 140, n_trials: 790}
