study: beta_events
credit: >-
  Human detection MEG of Shin, Law, Tsutsui, Moore & Jones (2017), doi:10.5061/dryad.pn931, as
  distributed with the SpectralEvents toolbox.
licence: BSD-3-Clause
url: https://raw.githubusercontent.com/jonescompneurolab/SpectralEvents/cd0c83d2492446e03f1e58b79ed31bc73c024f22/data
published: shin2017
read: {signal: prestim_raw_yes_no, labels: YorN, sfreq: 600, tmin: -1.0}
screen: {detect: false}  # the authors' own choice of trials
recordings:
  - {recording: subject1, path: prestim_humandetection_600hzMEG_subject1.mat}
  - {recording: subject2, path: prestim_humandetection_600hzMEG_subject2.mat}
  - {recording: subject3, path: prestim_humandetection_600hzMEG_subject3.mat}
  - {recording: subject4, path: prestim_humandetection_600hzMEG_subject4.mat}
  - {recording: subject5, path: prestim_humandetection_600hzMEG_subject5.mat}
  - {recording: subject6, path: prestim_humandetection_600hzMEG_subject6.mat}
  - {recording: subject7, path: prestim_humandetection_600hzMEG_subject7.mat}
  - {recording: subject8, path: prestim_humandetection_600hzMEG_subject8.mat}
  - {recording: subject9, path: prestim_humandetection_600hzMEG_subject9.mat}
  - {recording: subject10, path: prestim_humandetection_600hzMEG_subject10.mat}
checksums:
  prestim_humandetection_600hzMEG_subject1.mat: 2dbf3f4daea33a4fd5cd27e8647452e8dc1f1137f96da3116538973db7fc3ff0
  prestim_humandetection_600hzMEG_subject2.mat: 4427418879826eacd8ea856550b3d0d262b8d4e780ec8d5071b9385a979a20d7
  prestim_humandetection_600hzMEG_subject3.mat: d31283aaa03e94eee83d0ed23dcf255c93561ecf014d7ceaa26bdbf0a8fa418c
  prestim_humandetection_600hzMEG_subject4.mat: 097bb79f60ac7d0a8f5729b830eac5a415552296c5a74b8ca5ce28390b0c2262
  prestim_humandetection_600hzMEG_subject5.mat: 43c73499b943556d25b5e84a6b7c772b64bd58a327cdb8e7ef852b7dee575315
  prestim_humandetection_600hzMEG_subject6.mat: 3bc03f1b5deedead680668e77fe02f25a65c6c180251530d5173d6a8f50dd021
  prestim_humandetection_600hzMEG_subject7.mat: 8770e3e2cbdca9595dc3fead3de3a3daf5efd42561afe485a620aec138e56b3a
  prestim_humandetection_600hzMEG_subject8.mat: b7fe59cb6a626887bb513e67485218403c0b836adff9c5aa62e58946691fe9ff
  prestim_humandetection_600hzMEG_subject9.mat: beb6f746eb186d5fb7fd70700be077d057232351da277907c225874026a7f3f9
  prestim_humandetection_600hzMEG_subject10.mat: b5765ad3bf70ac19eb04dbea96e5a40522df19b09dfb15a6e2cacb382bb4a71b
