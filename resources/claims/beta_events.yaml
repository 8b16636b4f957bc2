# The claims of Shin et al. (2017), as published, and what must hold for each. Those that only its
# preprint makes come last, marked `superseded`. `statistic` names a row of statistics.tsv. `about`
# allows 20% either way. A one-sided Wilcoxon test needs 5 recordings to reach p < 0.05, and a
# two-sided one 6. Conditions are judged by the `within_blocks` tests, which are the paper's with
# subjects as the sample and with slow drift taken out.
bounds:
  - &small {negligible: [0.44, 0.56], why: the ROC areas of Cohen's small effect of 0.2 SD}
  - &predicts {below: 0.5, p_below: 0.05, <<: *small}
  - &does_not_predict {none: 0.5, <<: *small}
  - &lower {below: 0, p_below: 0.05}
  - &higher {above: 0, p_below: 0.05}
  - &detection {task: [human_detection, mouse_detection]}
  - &human {task: [human_detection, human_attention]}
  - &compared {min_n: 5, needs: trials of both conditions}
  - &of_events {needs: events above the threshold}
  - &of_three {note: "the paper says this of three datasets together, and this is one"}

recorded:
  - id: mean_power_higher
    claim: Mean prestimulus beta power is higher on missed or attend-out trials.
    published: p < 0.05
    source: Fig. 1iii
    <<: *compared
    require: [{statistic: mean_power_fom.within_blocks.difference, label: "difference {} × median", <<: *lower}]
  - id: power_higher_throughout
    claim: It is higher through most of the second before the stimulus.
    published: pointwise p < 0.05
    source: Fig. 1i
    settings: *detection
    <<: *compared
    require:
      - {statistic: power_fom.higher_over_time_percent, label: "{}% of the time", above: 50,
         p_below: 0.05, cannot_refute: true}
  - id: mean_power_regression
    claim: The hit or attend-in rate falls as mean power rises (judged by our test of the slope).
    published: negative slope
    source: Fig. 1ii
    <<: *compared
    require:
      - {statistic: mean_power_fom.sliding_slope, label: slope, <<: *lower}
      - {statistic: mean_power_fom.within_blocks.detect_probability, label: within blocks, <<: *predicts}
  - id: mean_power_predicts
    claim: Mean power predicts the outcome of single trials.
    published: detect probability < 0.5, p < 0.05
    source: Fig. 1iv
    <<: *compared
    require: [{statistic: mean_power_fom.within_blocks.detect_probability, <<: *predicts}]
  - id: mean_power_individuals
    claim: In half of the subjects or sessions that holds individually.
    published: 50%
    source: Fig. 1iv
    given: [mean_power_predicts]
    settings: *detection
    <<: *compared
    require: [{statistic: mean_power_fom.significant_percent, label: "{}%", about: 50}]
  - id: catch_trials_alike
    claim: Power is no higher before correct rejections than before false alarms.
    published: not significant
    source: Fig. 1, supplement 1B
    given: [mean_power_higher]
    settings: {task: [mouse_detection]}
    min_n: 5
    needs: false alarms and correct rejections
    require: [{statistic: catch_power_fom.within_blocks.detect_probability, <<: *does_not_predict}]
  - id: best_threshold
    # The paper finds the peak "near" 6 in three datasets, on a broad plateau over six octaves. We ask
    # that 6 lies on this dataset's plateau, and within an octave of its peak.
    claim: The area above threshold follows mean power best near 6 times the median.
    published: highest near 6
    source: Fig. 4i
    <<: *of_three
    require:
      - {statistic: area_power_r.share_of_best_at_6, label: share of the best r², at_least: 0.9}
      - {statistic: area_power_r.best_threshold_fom, label: "best at {} × median", at_least: 3, at_most: 12}
  - id: maxima_above_threshold
    claim: The threshold keeps about a fifth of the band's maxima.
    published: about 20%
    source: Fig. 4ii
    noise_passes: true
    require: [{statistic: maxima_above_threshold_percent, label: "{}%", about: 20}]
  - id: few_events
    claim: A trial typically has fewer than four events.
    published: almost all trials
    source: Fig. 5i
    noise_passes: true
    require: [{statistic: events.under_four_percent, label: "{}% of trials", above: 75}]
  - id: duration_as_published
    claim: Events have a typical duration.
    published: 0.167 s
    source: Fig. 5iii
    settings: {task: [human_detection]}
    noise_passes: true
    <<: *of_events
    require: [{statistic: events.pooled_mean_duration_s, label: "{} s", about: 0.167}]
  - id: duration_as_published
    claim: Events have a typical duration.
    published: 0.145 s
    source: Fig. 5iii
    settings: {task: [mouse_detection]}
    noise_passes: true
    <<: *of_events
    require: [{statistic: events.pooled_mean_duration_s, label: "{} s", about: 0.145}]
  - id: duration_as_published
    claim: Events have a typical duration.
    published: 0.153 s
    source: Fig. 5iii
    settings: {task: [human_attention]}
    noise_passes: true
    <<: *of_events
    require: [{statistic: events.pooled_mean_duration_s, label: "{} s", about: 0.153}]
  - id: span_as_published
    claim: Events have a typical frequency span.
    published: 8.6 Hz
    source: Fig. 5iv
    settings: {task: [human_detection]}
    noise_passes: true
    <<: *of_events
    require: [{statistic: events.pooled_mean_fspan_hz, label: "{} Hz", about: 8.6}]
  - id: span_as_published
    claim: Events have a typical frequency span.
    published: 10.6 Hz
    source: Fig. 5iv
    settings: {task: [mouse_detection]}
    noise_passes: true
    <<: *of_events
    require: [{statistic: events.pooled_mean_fspan_hz, label: "{} Hz", about: 10.6}]
  - id: span_as_published
    claim: Events have a typical frequency span.
    published: 8.9 Hz
    source: Fig. 5iv
    settings: {task: [human_attention]}
    noise_passes: true
    <<: *of_events
    require: [{statistic: events.pooled_mean_fspan_hz, label: "{} Hz", about: 8.9}]
  - id: stereotyped_above_threshold
    claim: Duration and span vary more among the maxima below the threshold.
    published: more distributed
    source: Fig. 5, supplement 1
    noise_passes: true
    <<: *of_events
    require:
      - {statistic: maxima.spread_ratio_duration_s, label: ratio of spreads, above: 1}
      - {statistic: maxima.spread_ratio_fspan_hz, label: of span, above: 1}
  - id: number_explains_power
    claim: Event number correlates with mean power more than event power, duration or span does.
    published: p < 0.05 for each, after Holm's correction
    source: Fig. 6
    noise_passes: true
    min_n: 7
    <<: *of_events
    require:
      - {statistic: n_events.r_above.event_power_fom, label: r above power's by, <<: *higher}
      - {statistic: n_events.r_above.event_duration_s, label: duration's by, <<: *higher}
      - {statistic: n_events.r_above.event_fspan_hz, label: span's by, <<: *higher}
      - {statistic: correlations.friedman, label: χ², p_below: 0.05}
  - id: low_threshold_crossover
    claim: Below about 3 times the median, event power follows mean power better than number does.
    published: about 3
    source: Fig. 6, supplement 2
    noise_passes: true
    needs: the two correlations to cross within sweep_thresholds
    <<: *of_three
    require: [{statistic: n_events.overtakes_power_at_fom, label: "they cross at {} × median", about: 3}]
  - id: number_higher
    claim: Missed or attend-out trials have more events.
    published: p < 0.05
    source: Fig. 7iii
    <<: *compared
    require: [&number_differs {statistic: n_events.within_blocks.difference, label: difference, <<: *lower}]
  - id: rate_higher_over_time
    claim: The rate of events is higher before misses through most of that second too.
    published: pointwise p < 0.05
    source: Fig. 7i
    settings: *detection
    <<: *compared
    require:
      - {statistic: events_per_s.higher_over_time_percent, label: "{}% of the time", above: 50,
         p_below: 0.05, cannot_refute: true}
  - id: number_predicts
    claim: Event number predicts the outcome of single trials.
    published: detect probability < 0.5, p < 0.05
    source: Fig. 7iv
    <<: *compared
    require: [{statistic: n_events.within_blocks.detect_probability, <<: *predicts}]
  - id: number_leads
    claim: Number has the largest effect of the four features, and predicts in the most subjects.
    published: the highest
    source: Fig. 7iii and iv
    given: [number_higher]
    <<: *compared
    require:
      - {statistic: n_events.cohens_d.lead, label: "ahead by {} in Cohen's d", above: 0}
      - {statistic: n_events.significant_percent.lead, label: "significant in {} points more of the subjects", at_least: 0}
  - id: other_features_do_not_differ
    claim: In humans, event power, duration and span are the same on those trials.
    published: not significant
    source: Fig. 7iii
    given: [number_higher]
    settings: *human
    <<: *compared
    require:
      - {statistic: event_power_fom.within_blocks.difference, label: "power {} × median", none: 0,
         negligible: [-0.6, 0.6], why: a tenth of the paper's threshold}
      - {statistic: event_duration_s.within_blocks.difference, label: "duration {} s", none: 0,
         negligible: [-0.016, 0.016], why: a tenth of the paper's mean}
      - {statistic: event_fspan_hz.within_blocks.difference, label: "span {} Hz", none: 0,
         negligible: [-0.9, 0.9], why: a tenth of the paper's mean}
  - id: other_features_do_not_predict
    claim: In humans, event power, duration and span do not predict the outcome.
    published: not significant
    source: Fig. 7iv
    given: [number_predicts]
    settings: *human
    <<: *compared
    require:
      - {statistic: event_power_fom.within_blocks.detect_probability, label: power, <<: *does_not_predict}
      - {statistic: event_duration_s.within_blocks.detect_probability, label: duration, <<: *does_not_predict}
      - {statistic: event_fspan_hz.within_blocks.detect_probability, label: span, <<: *does_not_predict}
  - id: mouse_power_and_span_predict
    claim: In mice, event power and span predict the outcome too.
    published: p < 0.05 for each
    source: Fig. 7iv
    settings: {task: [mouse_detection]}
    <<: *compared
    require:
      - {statistic: event_power_fom.within_blocks.detect_probability, label: power, <<: *predicts}
      - {statistic: event_fspan_hz.within_blocks.detect_probability, label: span, <<: *predicts}
  - id: power_leads_at_low_thresholds
    claim: Below about 3 times the median, event power predicts the outcome better than number does.
    published: a stronger predictor
    source: Fig. 7, supplement 1
    given: [mean_power_predicts]
    <<: *compared
    require: [{statistic: low_thresholds.event_power_fom_minus.n_events, label: difference, <<: *lower}]
  - id: two_events_best
    claim: For most subjects, two events is the best criterion for a miss or an attend-out trial.
    published: 50–60%
    source: Fig. 7, supplement 2ii
    given: [number_predicts]
    <<: *compared
    require:
      - {statistic: best_criterion.two_percent, label: "{}%", at_least: 50}
      - {statistic: best_criterion.two_if_lowest_percent, label: "{}% if ties go to the lower number"}
  - id: single_event_later
    claim: In trials with one event, it comes later before a miss.
    published: p < 0.05
    source: Fig. 7, supplement 2iii
    settings: {task: [human_detection]}
    <<: *compared
    require: [{statistic: single_time_s.within_blocks.difference, label: "difference {} s", <<: *lower}]
  - id: single_event_later
    claim: In trials with one event, it tends to come later before a miss.
    published: a trend, p < 0.1
    source: Fig. 7, supplement 2iii
    given: [number_higher]
    settings: {task: [mouse_detection]}
    <<: *compared
    require: [{statistic: single_time_s.within_blocks.difference, label: "difference {} s", below: 0, p_below: 0.1}]
  - id: single_event_timing_alike
    claim: In trials with one event, its time does not depend on attention.
    published: not significant
    source: Fig. 7, supplement 2iii
    given: [number_higher]
    settings: {task: [human_attention]}
    <<: *compared
    require: [{statistic: single_time_s.within_blocks.detect_probability, <<: *does_not_predict}]
  - id: timing_predicts
    claim: The closer the most recent event is to the stimulus, the likelier a miss.
    published: detect probability < 0.5, p < 0.05
    source: Fig. 8iii and iv
    settings: *detection
    <<: *compared
    require:
      - &timing_predicts {statistic: last_time_s.within_blocks.detect_probability, <<: *predicts}
      - {statistic: last_time_s.within_blocks.difference, label: "difference {} s", <<: *lower}
  - id: timing_leads
    claim: That event's timing has the largest effect of the four features, and predicts in the most subjects.
    published: the highest
    source: Fig. 8iii and iv
    given: [timing_predicts]
    settings: *detection
    <<: *compared
    require:
      - {statistic: last_time_s.cohens_d.lead, label: "ahead by {} in Cohen's d", above: 0}
      - {statistic: last_time_s.significant_percent.lead, label: "significant in {} points more of the subjects", at_least: 0}
  - id: last_event_reach
    # A window that fails its test is no evidence that the effect has ended there.
    claim: The most recent event is likelier on misses out to about 200 ms before the stimulus.
    published: pointwise p < 0.05 out to about 0.2 s
    source: Fig. 8i
    given: [timing_predicts]
    settings: *detection
    <<: *compared
    require:
      - {statistic: last_event.reach_s, label: "reaches back {} s", about: 0.2, cannot_refute: true}
      - {statistic: last_event_per_s.higher_over_time_percent, label: "{}% of the time", p_below: 0.05}
  - id: only_timing_predicts
    claim: In humans, that event's power, duration and span do not predict the outcome.
    published: not significant
    source: Fig. 8iv
    given: [timing_predicts]
    settings: {task: [human_detection]}
    <<: *compared
    require:
      - {statistic: last_power_fom.within_blocks.detect_probability, label: power, <<: *does_not_predict}
      - {statistic: last_duration_s.within_blocks.detect_probability, label: duration, <<: *does_not_predict}
      - {statistic: last_fspan_hz.within_blocks.detect_probability, label: span, <<: *does_not_predict}
  - id: mouse_last_power_and_span_predict
    claim: In mice, that event's power and span predict the outcome too.
    published: p < 0.05 for each
    source: Fig. 8iv
    settings: {task: [mouse_detection]}
    <<: *compared
    require:
      - {statistic: last_power_fom.within_blocks.detect_probability, label: power, <<: *predicts}
      - {statistic: last_fspan_hz.within_blocks.detect_probability, label: span, <<: *predicts}
  - id: last_power_leads_at_low_thresholds
    claim: Below about 3 times the median, that event's power predicts better than its timing.
    published: a more significant influence
    source: Fig. 8, supplement 1
    given: [mean_power_predicts]
    settings: *detection
    <<: *compared
    require: [{statistic: low_thresholds.last_power_fom_minus.last_time_s, label: difference, <<: *lower}]
  - id: timing_beyond_number
    claim: The most recent event comes later before misses at equal numbers of events.
    published: p = 0.01
    source: Fig. 9i
    given: [timing_predicts]
    settings: {task: [human_detection]}
    <<: *compared
    require:
      - {statistic: last_time_s_at_matched_number.within_blocks.difference, label: "difference {} s",
         below: 0, p_below: 0.05}
      - {statistic: last_time_s_at_matched_number.trimmed_p_median, label: median p of single trimmings}
  - id: timing_beyond_number
    claim: The most recent event comes later before misses at equal numbers of events.
    published: a trend, p = 0.076
    source: Fig. 9i
    given: [timing_predicts]
    settings: {task: [mouse_detection]}
    <<: *compared
    require:
      - {statistic: last_time_s_at_matched_number.within_blocks.difference, label: "difference {} s",
         below: 0, p_below: 0.1}
      - {statistic: last_time_s_at_matched_number.trimmed_p_median, label: median p of single trimmings}
  - id: number_beyond_timing
    claim: Misses have more events at equal timing of the most recent one.
    published: a trend, p = 0.075
    source: Fig. 9ii
    given: [number_higher]
    settings: {task: [human_detection]}
    <<: *compared
    require:
      - {statistic: n_events_at_matched_timing.within_blocks.difference, label: difference,
         below: 0, p_below: 0.1}
      - {statistic: n_events_at_matched_timing.trimmed_p_median, label: median p of single trimmings}
  - id: number_beyond_timing
    claim: Misses have more events at equal timing of the most recent one.
    published: p = 0.034
    source: Fig. 9ii
    given: [number_higher]
    settings: {task: [mouse_detection]}
    <<: *compared
    require:
      - {statistic: n_events_at_matched_timing.within_blocks.difference, label: difference,
         below: 0, p_below: 0.05}
      - {statistic: n_events_at_matched_timing.trimmed_p_median, label: median p of single trimmings}
  - id: intervals_alike
    claim: The distribution of the time between events does not differ between conditions.
    published: no difference
    source: Fig. 10i
    given: [number_higher]
    <<: *compared
    min_n: 6
    require:
      - {statistic: intervals.largest_gap, label: largest gap in cumulative probability, none: 0,
         negligible: [0, 0.08], why: the gap of Cohen's small effect of 0.2 SD}
  - id: cv_squared_near_one
    claim: The intervals vary about as much as a Poisson process's.
    published: CV² around 1
    source: Fig. 10ii
    <<: *of_events
    require: [{statistic: cv_squared, label: CV², about: 1}]
  - id: fano_above_one
    claim: Event counts vary more than a Poisson process's, in every subject or session.
    published: Fano factor > 1 in all
    source: Fig. 10ii
    noise_passes: true
    <<: *of_events
    require: [{statistic: fano_factor.above_one_percent, label: "{}%", at_least: 100}]
  - id: fano_above_cv_squared
    claim: The Fano factor is above CV² in almost all subjects or sessions.
    published: almost all
    source: Fig. 10ii
    noise_passes: true
    <<: *of_events
    require: [{statistic: fano_factor.above_cv_squared_percent, label: "{}%", at_least: 80}]
  - id: regions_have_one_maximum
    claim: Most stretches above the threshold hold a single maximum.
    published: about 80%
    source: Fig. 11i
    noise_passes: true
    <<: *of_events
    require: [{statistic: non_overlapping.single_maximum_percent, label: "{}%", about: 80}]
  - id: maxima_per_region_alike
    claim: The number of maxima in a stretch does not differ between conditions.
    published: not significant
    source: Fig. 11i
    given: [number_higher]
    <<: *compared
    require: [{statistic: non_overlapping.n_maxima.within_blocks.detect_probability, <<: *does_not_predict}]
  - id: regions_not_rhythmic
    claim: The intervals of non-overlapping events are like those of jittered ones, so not rhythmic.
    published: not distinct
    source: Fig. 11ii
    noise_passes: true
    min_n: 5
    <<: *of_events
    require:
      - {statistic: non_overlapping.distance_from_jittered, label: gap in cumulative probability, none: 0,
         negligible: [-0.08, 0.08], why: the gap of Cohen's small effect of 0.2 SD}
      - {statistic: non_overlapping.cv_squared_over_jittered, label: ratio of CV²}
  - id: regions_number_explains_power
    claim: With non-overlapping events, number still correlates best with mean power.
    published: the highest correlation
    source: Fig. 11iii
    noise_passes: true
    min_n: 7
    <<: *of_events
    require:
      - {statistic: non_overlapping.n_events.r_above.event_power_fom, label: r above power's by, <<: *higher}
      - {statistic: non_overlapping.n_events.r_above.event_duration_s, label: duration's by, <<: *higher}
      - {statistic: non_overlapping.n_events.r_above.event_fspan_hz, label: span's by, <<: *higher}
  - id: regions_number_predicts
    claim: With non-overlapping events, number is still the best predictor of the outcome.
    published: detect probability < 0.5, p < 0.05
    source: Fig. 11iv
    <<: *compared
    require:
      - {statistic: non_overlapping.n_events.within_blocks.detect_probability, <<: *predicts}
      - {statistic: non_overlapping.n_events.within_blocks.detect_probability.lead, label: ahead by, above: 0}
  - id: bursty_generator
    claim: Beta keeps its phase within strong stretches and not between them, unlike a modulated rhythm.
    published: peaked above the cutoff, flat below
    source: Fig. 12
    noise_passes: true
    min_n: 5
    needs: trials with two strong stretches
    require:
      - {statistic: rhythm.above_cutoff, label: mean cosine above, above: 0.25}
      - {statistic: rhythm.below_cutoff, label: below, none: 0, negligible: [-0.25, 0.25],
         why: a quarter of a steady rhythm's}

  - id: duration
    claim: Events last about 110 ms on average.
    published: about 0.110 s
    source: Preprint, Fig. 5iii
    superseded: &corrected the preprint's, corrected by the authors
    <<: *of_events
    require: [{statistic: events.pooled_mean_duration_s, label: "{} s", about: 0.110}]
  - id: frequency_span
    claim: Events span about 7 Hz on average.
    published: about 7 Hz
    source: Preprint, Fig. 5iv
    superseded: *corrected
    <<: *of_events
    require: [{statistic: events.pooled_mean_fspan_hz, label: "{} Hz", about: 7}]
  - id: last_event_within_300ms
    claim: On misses, the most recent event more often falls within 300 ms of the stimulus.
    published: pointwise p < 0.05 out to about 300 ms
    source: Preprint, Fig. 8i
    superseded: *corrected
    settings: *detection
    <<: *compared
    require: [{statistic: last_in_300ms_percent.within_blocks.difference, label: "difference {} points", <<: *lower}]
  - id: fano_below_cv_squared
    claim: The Fano factor is below CV² in almost all subjects or sessions.
    published: almost all
    source: Preprint, Fig. 9ii
    superseded: *corrected
    <<: *of_events
    require: [{statistic: fano_factor.below_cv_squared_percent, label: "{}%", at_least: 80}]

# `planted.*` compares the results with the simulator's truth. Either effect alone also moves the
# other feature (more events means a later last one), so absence is claimed only with neither.
simulated:
  - id: bursts_found
    claim: Strong, isolated bursts are found within 50 ms and at their frequency.
    published: all of them
    require:
      - {statistic: planted.bursts_found_percent, label: "{}% found", at_least: 90}
      - {statistic: planted.frequency_error_hz, label: "median error {} Hz", at_most: 1}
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
    require: [{statistic: planted.lapses_caught_percent, label: "{}%", at_least: 90}]
  - id: flaws_found
    claim: The screening finds the flaws that were planted.
    published: all of them
    when: [{statistic: planted.flaws_found_percent}]
    require: [{statistic: planted.flaws_found_percent, label: "{}% found", at_least: 100}]
