study: emg_coherence
credit: Example mouse EEG and EMG of the MiSleep toolbox, by Xueqiang Wang.
licence: BSD-3-Clause
url: https://raw.githubusercontent.com/BryanWang0702/MiSleep/3968c6fd42bb4c68acb875e3aeaf74bf9b809e0a/tests/data
read: {signal: [data.EEG_P, data.EMG_DIFF], sfreq: data.sf}
params: {emg: EMG_DIFF, lfp: EEG_P, emg_highpass_hz: 70}  # 305 Hz cannot carry the paper's 200
recordings:
  - {recording: mouse, path: 10mins_example_mat.mat}
checksums:
  10mins_example_mat.mat: 3071d65f92af60faeb78842d0a31a4e2e73931ea220cfb0b2fbb00a40f355555
