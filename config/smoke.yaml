# A quick run of every study, on just enough simulated data to find every planted effect.
results: results/smoke
datasets:
  - name: beta
    study: beta_events
    simulate: {n_recordings: 6}
    params: {n_bootstraps: 1000, n_permutations: 1000}
  - name: eeg
    study: eeg_coherence
    simulate: {n_per_group: 7, duration_s: 160}
    params: {n_permutations: 1000}
  - name: emg
    study: emg_coherence
    simulate: {n_recordings: 1, sfreq: 10000}
    params: {n_permutations: 1000}
  - name: phase
    study: phase_coding
    simulate: {n_sites: 8, rate_hz: 40, n_trials: 340}
    params: {min_trials: 150, n_permutations: 1000, n_replacements: 10}
  - name: ecog
    study: ecog_activation
    simulate: {n_subjects: 1, n_cues: 40}
  - name: bursts
    study: beta_events
    simulate: {task: continuous}
    params: {surrogate_s: 30, n_permutations: 1000}
  - name: grip
    study: emg_coherence
    simulate: {n_recordings: 2}
    params: {lfp_channels: all, n_permutations: 1000}
  - name: roaming
    study: phase_coding
    simulate: {task: continuous, n_recordings: 1}
