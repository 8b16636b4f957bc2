study: phase_coding
credit: Example working-memory session of the spynal library, by Scott Brincat.
licence: MIT
url: https://raw.githubusercontent.com/sbrincat/spynal/6978c290920ba637f95a1f92072f32dc56e7c3ec
read:
  signal: lfp
  labels: trialInfo.sample
  sfreq: 1000
  tmin: -1.5
  axes: [time, channels, trials]
  spikes: spikeTimes
  # The first unit's spikes show in the first channel. The second's place is our assumption.
  spike_electrodes: [ch1, ch2]
params:
  trial_s: [-1, 3]
  delay_s: [0.5, 2.5]
  objects_s: [[0, 0.5]]
  min_trials: 30
  pairs: {ch1: ch2, ch2: ch1}
recordings:
  - {recording: example, path: example_WM_data.mat}
checksums:
  example_WM_data.mat: 2f8276dc4b85b7d315065692fa9aae524e80181d7010dafc377db0e88dd9c445
