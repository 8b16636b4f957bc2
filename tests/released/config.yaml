# As a user of commit 55b1729 could have written it. Never change this file.
calibration: {runs: 2, power_runs: 1}
datasets:
  - name: beta
    study: beta_events
    simulate: {n_recordings: 3, n_trials: 120}
    params: {n_bootstraps: 100, n_permutations: 100}
  - name: eeg
    study: eeg_coherence
    simulate: {n_per_group: 2, duration_s: 60}
    params: {n_permutations: 100}
  - name: emg
    study: emg_coherence
    simulate: {n_recordings: 1, sfreq: 5000, n_blocks: 4}
    params: {n_permutations: 100}
    sweep: {n_tapers: [3, 5]}
  - name: phase
    study: phase_coding
    simulate: {n_sites: 8, rate_hz: 40, n_trials: 200}
    params: {min_trials: 80, n_permutations: 100, n_replacements: 10, information_p: 1}
  - name: ecog
    study: ecog_activation
    simulate: {n_subjects: 1, n_cues: 12}
    params: {n_reshuffles: 1000, n_surrogates: 100, n_permutations: 100}
