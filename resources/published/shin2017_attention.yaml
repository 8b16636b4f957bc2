# The numbers that the text of Shin et al. (2017), eLife 6:e29086, prints of its human attention data.
study: beta_events
numbers:
  - quantity: Subjects in whom mean power predicts (%)
    published: "10"
    statistic: mean_power_fom.significant_percent
    source: Fig. 1iv
  - quantity: Threshold that follows mean power best (about)
    published: "6"
    statistic: area_power_r.best_threshold_fom
    source: Fig. 4i
    note: >-
      The paper gives one figure for its three datasets.
  - quantity: Maxima above the threshold (about, %)
    published: "2e1"
    statistic: maxima_above_threshold_percent
    source: Fig. 4ii
  - quantity: Mean duration (ms)
    published: "153"
    statistic: events.pooled_mean_duration_s
    scale: 1000
    source: Fig. 5iii
  - quantity: Its standard error (ms)
    published: "1.4"
    statistic: events.pooled_sem_duration_s
    scale: 1000
    source: Fig. 5iii
  - quantity: Mean frequency span (Hz)
    published: "8.9"
    statistic: events.pooled_mean_fspan_hz
    source: Fig. 5iv
  - quantity: Its standard error (Hz)
    published: "0.07"
    statistic: events.pooled_sem_fspan_hz
    source: Fig. 5iv
  - quantity: Friedman's χ² of the correlations with mean power
    published: "28.9"
    statistic: correlations.friedman
    source: Fig. 6
  - quantity: Its p
    published: "2.33e-6"
    statistic: correlations.friedman
    part: p
    source: Fig. 6
  - quantity: Threshold at which number overtakes power (about)
    published: "3"
    statistic: n_events.overtakes_power_at_fom
    source: Fig. 6, supplement 2
    note: >-
      The paper gives one figure for its three datasets.
  - quantity: Subjects whose best criterion is two events (%)
    published: "50"
    statistic: best_criterion.two_percent
    source: Fig. 7, supplement 2ii
  - quantity: Trials with two or more events (about, %)
    published: "3e1"
    statistic: events.two_or_more_percent
    source: Fig. 10i
    note: >-
      The paper gives one figure for its three datasets.
  - quantity: p of CV² against 1
    published: "0.375"
    statistic: cv_squared
    part: p
    source: Fig. 10ii
  - quantity: p of the Fano factor above 1
    published: "9.77e-4"
    statistic: fano_factor
    part: p
    source: Fig. 10ii
  - quantity: Subjects with a Fano factor above 1 (%)
    published: "100"
    statistic: fano_factor.above_one_percent
    source: Fig. 10ii
  - quantity: Stretches with a single maximum (about, %)
    published: "8e1"
    statistic: non_overlapping.single_maximum_percent
    source: Fig. 11i
  - quantity: Time above the spectrogram's threshold (about, %)
    published: "1e1"
    statistic: non_overlapping.time_above_percent
    source: Methods, Fig. 12
    note: >-
      The paper gives one figure for its three datasets.
  - quantity: Time above the envelope's cutoff (about, %)
    published: "1e1"
    statistic: rhythm.time_above_percent
    source: Methods, Fig. 12
