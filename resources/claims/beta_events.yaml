# The claims of Shin et al. (2017), as its preprint states them, and what must hold for each.
# `statistic` names a row of statistics.tsv. `about` allows 20% either way; it is used for every
# figure that the paper gives as approximate. A one-sided Wilcoxon test needs 5 recordings to reach
# p < 0.05, and a two-sided one 6. Conditions are judged by the `within_blocks` tests, which are the
# paper's with subjects as the sample and with slow drift taken out.

bounds:
  - &small {negligible: [0.44, 0.56], why: the ROC areas of Cohen's small effect of 0.2 SD}
  - &predicts {below: 0.5, p_below: 0.05, <<: *small}
  - &does_not_predict {none: 0.5, <<: *small}

recorded:
  - id: mean_power_higher
    claim: Mean prestimulus beta power is higher on missed or attend-out trials.
    published: p < 0.05
    source: Fig. 1ii
    min_n: 5
    needs: &both trials of both conditions
    require: [{statistic: mean_power_fom.within_blocks.difference, label: difference (FOM), below: 0, p_below: 0.05}]
  - id: mean_power_regression
    claim: The hit or attend-in rate falls as mean power rises (judged by our test of the slope).
    published: negative slope
    source: Fig. 1i
    needs: *both
    min_n: 5
    require:
      - {statistic: mean_power_fom.sliding_slope, label: slope, below: 0, p_below: 0.05}
      - {statistic: mean_power_fom.within_blocks.detect_probability, label: within blocks, <<: *predicts}
  - id: mean_power_predicts
    claim: Mean power predicts the outcome of single trials.
    published: detect probability < 0.5, p < 0.05
    source: Fig. 1iii
    min_n: 5
    needs: *both
    require: [{statistic: mean_power_fom.within_blocks.detect_probability, <<: *predicts}]
  - id: mean_power_individuals
    claim: In half of the subjects or sessions that holds individually.
    published: 50%
    given: [mean_power_predicts]
    source: Fig. 1iii
    settings: {task: &detection [human_detection, mouse_detection]}
    min_n: 5
    needs: *both
    require: [{statistic: mean_power_fom.significant_percent, label: percent, about: 50}]
  - id: best_threshold
    claim: The area above threshold follows mean power best near 6 times the median.
    published: about 6
    source: Fig. 4i
    require: [{statistic: area_power_r.best_threshold_fom, about: 6}]
  - id: maxima_above_threshold
    claim: The threshold keeps about a fifth of the band's maxima.
    published: about 20%
    noise_passes: true
    source: Fig. 4ii
    require: [{statistic: maxima_above_threshold_percent, label: percent, about: 20}]
  - id: few_events
    claim: A trial typically has fewer than four events.
    published: typically < 4
    noise_passes: true
    source: Fig. 5i
    require: [{statistic: events.under_four_percent, label: percent of trials, above: 75}]
  - id: duration
    claim: Events last about 110 ms on average.
    published: about 0.110 s
    source: Fig. 5iii
    needs: &events events above the threshold
    require: [{statistic: events.pooled_mean_duration_s, about: 0.110}]
  - id: frequency_span
    claim: Events span about 7 Hz on average.
    published: about 7 Hz
    source: Fig. 5iv
    needs: *events
    require: [{statistic: events.pooled_mean_fspan_hz, about: 7}]
  - id: number_explains_power
    claim: Event number correlates with mean power more than event power, duration or span does.
    published: p < 0.05 for each
    noise_passes: true
    source: Fig. 6
    min_n: 6
    needs: *events
    require:
      - {statistic: n_events.r_minus.event_power_fom, label: r above power's by, above: 0, p_below: 0.05}
      - {statistic: n_events.r_minus.event_duration_s, label: duration's by, above: 0, p_below: 0.05}
      - {statistic: n_events.r_minus.event_fspan_hz, label: span's by, above: 0, p_below: 0.05}
  - id: number_higher
    claim: Missed or attend-out trials have more events.
    published: p < 0.05
    source: Fig. 7ii
    min_n: 5
    needs: *both
    require: [&number_differs {statistic: n_events.within_blocks.difference, label: difference, below: 0, p_below: 0.05}]
  - id: number_predicts
    claim: Event number predicts the outcome of single trials.
    published: detect probability < 0.5, p < 0.05
    source: Fig. 7iii
    min_n: 5
    needs: *both
    require: [{statistic: n_events.within_blocks.detect_probability, <<: *predicts}]
  - id: other_features_do_not_differ
    claim: In humans, event power, duration and span are no higher on those trials.
    published: not significant
    given: [number_higher]
    source: Fig. 7ii
    settings: {task: &human [human_detection, human_attention]}
    min_n: 5
    needs: *both
    require:
      - {statistic: event_power_fom.within_blocks.difference, label: power (FOM), none: 0,
         negligible: [-0.6, 0.6], why: a tenth of the paper's threshold}
      - {statistic: event_duration_s.within_blocks.difference, label: duration (s), none: 0,
         negligible: [-0.011, 0.011], why: a tenth of the paper's mean}
      - {statistic: event_fspan_hz.within_blocks.difference, label: span (Hz), none: 0,
         negligible: [-0.7, 0.7], why: a tenth of the paper's mean}
  - id: other_features_do_not_predict
    claim: In humans, event power, duration and span do not predict the outcome.
    published: not significant
    given: [number_predicts]
    source: Fig. 7iii
    settings: {task: *human}
    min_n: 5
    needs: *both
    require:
      - {statistic: event_power_fom.within_blocks.detect_probability, label: power, <<: *does_not_predict}
      - {statistic: event_duration_s.within_blocks.detect_probability, label: duration, <<: *does_not_predict}
      - {statistic: event_fspan_hz.within_blocks.detect_probability, label: span, <<: *does_not_predict}
  - id: mouse_power_and_span_predict
    claim: In mice, event power and span predict the outcome too.
    published: p < 0.05 for each
    source: Fig. 7iii
    settings: {task: [mouse_detection]}
    min_n: 5
    needs: *both
    require:
      - {statistic: event_power_fom.within_blocks.detect_probability, label: power, <<: *predicts}
      - {statistic: event_fspan_hz.within_blocks.detect_probability, label: span, <<: *predicts}
  - id: last_event_within_300ms
    claim: On misses, the most recent event more often falls within 300 ms of the stimulus.
    published: pointwise p < 0.05 out to about 300 ms
    source: Fig. 8i
    settings: {task: *detection}
    min_n: 5
    needs: *both
    require: [{statistic: last_in_300ms_percent.within_blocks.difference, label: difference (%), below: 0, p_below: 0.05}]
  - id: timing_predicts
    claim: The closer the most recent event is to the stimulus, the likelier a miss.
    published: detect probability < 0.5, p < 0.05
    source: Fig. 8iii and iv
    settings: {task: *detection}
    min_n: 5
    needs: *both
    require:
      - &timing_predicts {statistic: last_time_s.within_blocks.detect_probability, <<: *predicts}
      - {statistic: last_time_s.within_blocks.difference, label: difference (s), below: 0, p_below: 0.05}
  - id: only_timing_predicts
    claim: In humans, that event's power, duration and span do not predict the outcome.
    published: not significant
    given: [timing_predicts]
    source: Fig. 8iv
    settings: {task: [human_detection]}
    min_n: 5
    needs: *both
    require:
      - {statistic: last_power_fom.within_blocks.detect_probability, label: power, <<: *does_not_predict}
      - {statistic: last_duration_s.within_blocks.detect_probability, label: duration, <<: *does_not_predict}
      - {statistic: last_fspan_hz.within_blocks.detect_probability, label: span, <<: *does_not_predict}
  - id: intervals_alike
    claim: The time between events does not differ between conditions.
    published: no difference
    given: [number_higher]
    source: Fig. 9i
    min_n: 6
    needs: *both
    require:
      - {statistic: mean_interval_s.difference, label: difference (s), none: 0,
         negligible: [-0.025, 0.025], why: half a cycle at 20 Hz}
  - id: fano_above_one
    claim: Event counts vary more than a Poisson process's, in every subject or session.
    published: Fano factor > 1 in all
    noise_passes: true
    source: Fig. 9ii and Discussion
    needs: *events
    require: [{statistic: fano_factor.above_one_percent, label: percent, at_least: 100}]
  - id: fano_below_cv_squared
    claim: The Fano factor is below CV² in almost all subjects or sessions.
    published: almost all
    source: Fig. 9ii, as the Results describe it
    needs: *events
    require: [{statistic: fano_factor.below_cv_squared_percent, label: percent, at_least: 80}]
  - id: low_threshold_crossover
    claim: Below about 3 times the median, event power follows mean power better than number does.
    published: about 3
    noise_passes: true
    source: Supplementary Fig. 1i
    needs: the two correlations to cross within sweep_thresholds
    require: [{statistic: n_events.overtakes_power_at_fom, about: 3}]

# `planted.*` compares the results with the simulator's truth. Either effect alone also moves the
# other feature (more events means a later last one), so absence is claimed only with neither.
simulated:
  - id: bursts_found
    claim: Strong, isolated bursts are found within 50 ms and at their frequency.
    published: all of them
    require:
      - {statistic: planted.bursts_found_percent, label: percent found, at_least: 90}
      - {statistic: planted.frequency_error_hz, label: median error (Hz), at_most: 1}
  - id: rate_effect
    claim: Bursts were made more frequent on missed or attend-out trials, and that is found.
    published: rate_effect {planted.rate_effect}
    when: [{statistic: planted.rate_effect, above: 0}]
    require: [*number_differs]
  - id: timing_effect
    claim: Late bursts were made to cause misses, and that is found.
    published: timing_effect {planted.timing_effect}
    when: [{statistic: planted.timing_effect, above: 0}]
    require: [*timing_predicts]
  - id: no_effect
    claim: No link between bursts and behaviour was planted, and none is found.
    published: none
    when: [{statistic: planted.any_effect, at_most: 0}]
    require: [{statistic: n_events.difference, label: difference in number, p_at_least: 0.05}]
  - id: lapses_left_out
    claim: The trials of the impulsive and disengaged stretches are left out as such.
    published: all of them
    when: [{statistic: planted.lapses_caught_percent}]
    require: [{statistic: planted.lapses_caught_percent, label: percent, at_least: 90}]
  - id: flaws_found
    claim: The screening finds the flaws that were planted.
    published: all of them
    when: [{statistic: planted.flaws_found_percent}]
    require: [{statistic: planted.flaws_found_percent, label: percent found, at_least: 100}]
