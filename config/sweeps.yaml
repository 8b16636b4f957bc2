# How far the verdicts on two public datasets depend on the settings.
results: results/sweeps
datasets:
  - name: shin2017
    study: beta_events
    public: shin2017
    sweep:
      cycles: [5, 7]
      band: [[15, 29], [13, 30]]
      threshold: [4, 6, 8]
  - name: eegmat
    study: eeg_coherence
    public: eegmat
    sweep:
      pairs: [coga, all]
      epoch_s: [1, 2, 4]
