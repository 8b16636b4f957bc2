# The numbers that the text of Shin et al. (2017), eLife 6:e29086, prints of its human detection data.
study: beta_events
numbers:
  - quantity: Subjects in whom mean power predicts (%)
    published: "50"
    statistic: mean_power_fom.significant_percent
    source: Fig. 1iv
  - quantity: Threshold that follows mean power best (about)
    published: "6"
    statistic: area_power_r.best_threshold_fom
    source: Fig. 4i
    note: >-
      The paper gives one threshold for three datasets, on a broad plateau. Here r is 0.957 at 4 and
      0.935 at 6.
  - quantity: Maxima above the threshold (about, %)
    published: "2e1"
    statistic: maxima_above_threshold_percent
    source: Fig. 4ii
  - quantity: Mean duration (ms)
    published: "167"
    statistic: events.pooled_mean_duration_s
    scale: 1000
    source: Fig. 5iii
  - quantity: Its standard error (ms)
    published: "1.6"
    statistic: events.pooled_sem_duration_s
    scale: 1000
    source: Fig. 5iii
  - quantity: Mean frequency span (Hz)
    published: "8.6"
    statistic: events.pooled_mean_fspan_hz
    source: Fig. 5iv
    note: >-
      At the paper's settings ours is 8.651, and so misses rounding to 8.6 by 0.001 Hz, which is
      four frequency steps in 2,705 events.
  - quantity: Its standard error (Hz)
    published: "0.07"
    statistic: events.pooled_sem_fspan_hz
    source: Fig. 5iv
  - quantity: Friedman's χ² of the correlations with mean power
    published: "27.8"
    statistic: correlations.friedman
    source: Fig. 6
  - quantity: Its p
    published: "3.92e-6"
    statistic: correlations.friedman
    part: p
    source: Fig. 6
  - quantity: Threshold at which number overtakes power (about)
    published: "3"
    statistic: n_events.overtakes_power_at_fom
    source: Fig. 6, supplement 2
    note: >-
      Open. The paper gives one figure for three datasets, and the other two are not at hand.
  - quantity: Subjects whose best criterion is two events (%)
    published: "60"
    statistic: best_criterion.two_percent
    source: Fig. 7, supplement 2ii
    note: >-
      In two subjects one event and two separate equally well. They count here; without them ours is
      40%.
  - quantity: Reach of the most recent event (about, ms)
    published: "2e2"
    statistic: last_event.reach_s
    scale: 1000
    source: Fig. 8i
    note: >-
      Open. The paper's figure is read from a plot of two datasets. Ours has further windows with p
      < 0.05, between 204 and 354 ms, beyond a gap.
  - quantity: Trials left at matched number (%)
    published: "52.4"
    statistic: matched_number.kept_percent
    source: Fig. 9i
    note: >-
      Open. The difference is two pairs among 2,000 trials, and no random draw enters this count.
  - quantity: Its standard error, at matched number
    published: "1.5"
    statistic: matched_number.kept_percent
    part: sem
    source: Fig. 9i
  - quantity: p of timing at matched number
    published: "0.01"
    statistic: last_time_s_at_matched_number.trimmed_p_median
    draws: [last_time_s_at_matched_number.trimmed_p_low, last_time_s_at_matched_number.trimmed_p_high]
    source: Fig. 9i
  - quantity: Trials left at matched timing (%)
    published: "34.5"
    statistic: matched_timing.kept_percent
    source: Fig. 9ii
    note: >-
      Open. The count is sensitive to the bins' edges. Moving them by one sample either way gives
      34.4 and 35.1.
  - quantity: Its standard error, at matched timing
    published: "2.3"
    statistic: matched_timing.kept_percent
    part: sem
    source: Fig. 9ii
    note: >-
      Open. The same shifts give 2.06 and 2.27.
  - quantity: p of number at matched timing
    published: "0.075"
    statistic: n_events_at_matched_timing.trimmed_p_median
    draws: [n_events_at_matched_timing.trimmed_p_low, n_events_at_matched_timing.trimmed_p_high]
    source: Fig. 9ii
  - quantity: Trials with two or more events (about, %)
    published: "3e1"
    statistic: events.two_or_more_percent
    source: Fig. 10i
    note: >-
      The paper gives one rounded figure for three datasets.
  - quantity: p of CV² against 1
    published: "0.106"
    statistic: cv_squared
    part: p
    source: Fig. 10ii
    note: >-
      The exact p is 108/1024 = 0.10547. Rounding it first to 0.1055 gives the printed figure.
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
      The paper gives one rounded figure for three datasets, and does not say how the band's
      frequencies are combined. We count a time if any of them is above the threshold.
  - quantity: Time above the envelope's cutoff (about, %)
    published: "1e1"
    statistic: rhythm.time_above_percent
    source: Methods, Fig. 12
