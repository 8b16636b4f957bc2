# As public loaders describe the archive. It has not been checked against the archive itself.
study: ecog_activation
credit: >-
  Kai Miller's library of human ECoG, Stanford Digital Repository,
  https://purl.stanford.edu/zk881ps0522. Publications must carry its ethics statement.
licence: CC BY-SA 4.0
url: https://stacks.stanford.edu/file/druid:zk881ps0522
archive: imagery_basic.zip
checksums: {imagery_basic.zip: 38981b0a728ab96b42f65ff784e197ef}
published: miller2010
read:
  signal: data
  axes: [time, channels]
  sfreq: 1000
  unit: uV
  scale: 0.0298
  codes: {stim: {0: rest, 11: tongue, 12: hand}}
  position_space: talairach
screen: {artefact_ratio: null, mains_hz: null}  # the paper dropped channels, and its bands avoid hum
recordings:
  - {recording: bp_mot, subject: bp, condition: movement, path: data/bp_mot_t_h.mat, electrodes: locs/bp_electrodes.mat}
  - {recording: bp_im, subject: bp, condition: imagery, path: data/bp_im_t_h.mat, electrodes: locs/bp_electrodes.mat}
  - {recording: fp_mot, subject: fp, condition: movement, path: data/fp_mot_t_h.mat, electrodes: locs/fp_electrodes.mat}
  - {recording: fp_im, subject: fp, condition: imagery, path: data/fp_im_t_h.mat, electrodes: locs/fp_electrodes.mat}
  - {recording: hh_mot, subject: hh, condition: movement, path: data/hh_mot_t_h.mat, electrodes: locs/hh_electrodes.mat}
  - {recording: hh_im, subject: hh, condition: imagery, path: data/hh_im_t_h.mat, electrodes: locs/hh_electrodes.mat}
  - {recording: jc_mot, subject: jc, condition: movement, path: data/jc_mot_t_h.mat, electrodes: locs/jc_electrodes.mat}
  - {recording: jc_im, subject: jc, condition: imagery, path: data/jc_im_t_h.mat, electrodes: locs/jc_electrodes.mat}
  - {recording: jm_mot, subject: jm, condition: movement, path: data/jm_mot_t_h.mat, electrodes: locs/jm_electrodes.mat}
  - {recording: jm_im, subject: jm, condition: imagery, path: data/jm_im_t_h.mat, electrodes: locs/jm_electrodes.mat}
  - {recording: rh_mot, subject: rh, condition: movement, path: data/rh_mot_t_h.mat, electrodes: locs/rh_electrodes.mat}
  - {recording: rh_im, subject: rh, condition: imagery, path: data/rh_im_t_h.mat, electrodes: locs/rh_electrodes.mat}
  - {recording: rr_mot, subject: rr, condition: movement, path: data/rr_mot_t_h.mat, electrodes: locs/rr_electrodes.mat}
  - {recording: rr_im, subject: rr, condition: imagery, path: data/rr_im_t_h.mat, electrodes: locs/rr_electrodes.mat}
