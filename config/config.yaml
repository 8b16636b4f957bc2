# The default run: every study on simulated data, offline. config/README.md lists the settings.
# Some datasets have the flaws of real recordings planted in them, for the screening to find.
results: results
seed: 0
datasets:
  - name: beta_human_detection
    study: beta_events
    simulate: {task: human_detection}
  - name: beta_mouse_detection
    study: beta_events
    simulate: {task: mouse_detection, n_recordings: 6, n_trials: 500}
  - name: beta_human_attention
    study: beta_events
    simulate: {task: human_attention, n_recordings: 6, flaws: {jump: 30, double_triggers: 0.004}}
  - name: eeg_two_groups
    study: eeg_coherence
    simulate: {flaws: {movement: 30, pop: 40, join: 100}}
  - name: emg_whisking
    study: emg_coherence
    simulate: {n_recordings: 3, flaws: {hum50: 1, zeros: 0.5}}
  - name: phase_memory_task
    study: phase_coding
    simulate: {n_sites: 16}
  - name: ecog_motor
    study: ecog_activation
    simulate: {n_subjects: 6, n_with_feedback: 2, flaws: {muscle: 10}}
  # The same methods on experiments other than the papers'.
  - name: beta_resting_cohort
    study: beta_events
    simulate: {task: continuous}
    params: {surrogate_s: 60}
  - name: eeg_whole_cap
    study: eeg_coherence
    simulate: {duration_s: 100}
    params: {channels: all}
  - name: emg_grip
    study: emg_coherence
    simulate: {n_recordings: 6}
    params: {lfp_channels: all}
  - name: phase_roaming
    study: phase_coding
    simulate: {task: continuous, n_recordings: 2}
