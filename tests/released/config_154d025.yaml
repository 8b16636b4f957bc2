# As a user of commit 154d025 could have written it, for the modes that it added. Never change this file.
datasets:
  - name: bursts
    study: beta_events
    simulate: {task: continuous, n_per_group: 2, duration_s: 60}
    params: {surrogate_s: 20, n_permutations: 100}
  - name: cap
    study: eeg_coherence
    simulate: {n_per_group: 2, duration_s: 40}
    params: {channels: all, reference: average, n_permutations: 100}
  - name: grip
    study: emg_coherence
    simulate: {n_recordings: 2}
    params: {lfp_channels: all, n_surrogates: 100, n_permutations: 100}
  - name: roaming
    study: phase_coding
    simulate: {task: continuous, n_recordings: 2, duration_s: 120}
    params: {n_shifts: 50, n_permutations: 100}
