# The default run: every study on simulated data, offline. config/README.md lists the settings.
results: results
seed: 0
datasets:
  - name: beta_human_detection
    study: beta_events
    simulate: {task: human_detection}
  - name: beta_mouse_detection
    study: beta_events
    simulate: {task: mouse_detection, n_trials: 500}
  - name: beta_human_attention
    study: beta_events
    simulate: {task: human_attention}
  - name: eeg_two_groups
    study: eeg_coherence
    simulate: {}
  - name: emg_whisking
    study: emg_coherence
    simulate: {n_recordings: 3}
  - name: phase_memory_task
    study: phase_coding
    simulate: {n_sites: 24}
  - name: ecog_motor
    study: ecog_activation
    simulate: {n_with_feedback: 2}
