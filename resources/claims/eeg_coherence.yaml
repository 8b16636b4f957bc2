# The COGA text is a protocol with no results, so its claims are about the method itself.
# `statistic` names a row of statistics.tsv, and `about` allows 20% either way.

recorded:
  - id: bipolar_lower
    claim: Bipolar derivations reduce the coherence that volume conduction and the reference add.
    published: lower than monopolar
    source: Protocol, third paragraph
    min_n: 5
    needs: bipolar pairs with no shared electrode
    settings: {reference: [recorded, bipolar]}  # under any other, no signal is as recorded
    require: [{statistic: bipolar_minus_monopolar, label: bipolar minus monopolar, below: 0, p_below: 0.05}]
  - id: ocular_removed
    # The protocol judged by eye. Our criterion: at least half of the amplitude that the eyes add goes.
    # Coherence with the EOG would not serve, since the EOG also records the brain and the reference.
    claim: The ocular correction removes eye movements from the EEG.
    published: satisfactory on inspection
    source: Protocol, second paragraph
    needs: an EOG channel, and eye movements that show in the EEG
    require: [{statistic: ocular_excess.remaining_percent, label: "{}% left", at_most: 50}]
  - id: intervals_conservative
    claim: Intervals on the count of non-overlapping epochs are conservative.
    published: at least 95% coverage
    noise_passes: true
    source: Protocol, last paragraph
    require: [{statistic: halves_agree_percent, label: "{}% of split halves that agree", at_least: 95}]
  - id: filter_passband
    claim: The wavelet levels d6 to d3 pass about 2–64 Hz (a property of the filter, not the data).
    published: about 2–64 Hz
    noise_passes: true
    source: Protocol, second paragraph
    require:
      - {statistic: protocol_filter.low_hz, label: "{}–", about: 2}
      - {statistic: protocol_filter.high_hz, label: "{} Hz", about: 64}

# Errors are against the exact coherence of the simulated brain, with no eyes and no reference.
# One 256 s estimate has a standard deviation of up to 0.03, and the background under the two
# theta sources lowers their pair's coherence by up to 0.05.
simulated:
  - id: all_pairs
    claim: Every pair has the coherence that the sources and their spread imply.
    published: exact values
    require:
      - {statistic: planted.mean_absolute_error, label: mean absolute error, at_most: 0.03}
      - {statistic: planted.covered_percent, label: "{}% within their intervals", at_least: 95}
  - id: source_coherence
    claim: F4-C4--F3-C3 has the coherence of the theta sources under it.
    published: mean {planted.source_coherence}
    when: [{statistic: planted.source_coherence}]
    require: [{statistic: planted.source_error, label: error, above: -0.06, below: 0.06}]
  - id: blinks
    claim: Blinks inflate the coherence of Fp2-F8--Fp1-F7, and the correction removes that.
    published: "{planted.blinks_per_min} blinks a minute"
    when:
      - {statistic: planted.blinks_per_min, above: 0}
      - {statistic: planted.blink_error_before}
    require:
      - {statistic: planted.blink_error_before, label: error before, above: 0.03}
      - {statistic: planted.blink_error_after, label: after, above: -0.03, below: 0.03}
  - id: reference
    claim: The common reference inflates monopolar coherence, and not that of T8-P8--T7-P7.
    published: reference_uv {planted.reference_uv}
    when:
      - {statistic: planted.reference_uv, above: 0}
      - {statistic: planted.reference_error_bipolar}
    require:
      - {statistic: planted.reference_error_monopolar, label: monopolar error, above: 0.03}
      - {statistic: planted.reference_error_bipolar, label: bipolar, above: -0.03, below: 0.03}
  - id: groups_differ
    claim: The groups differ in F4-C4--F3-C3, and that survives the correction across pairs.
    published: difference {planted.group_difference}
    when:
      - {statistic: planted.group_distance, above: 0}
      - {statistic: planted.found_difference}
    require: [{statistic: planted.found_difference, label: "{} in that direction", above: 0, p_below: 0.05}]
  - id: groups_alike
    claim: No difference between the groups was planted, and none is found.
    published: none
    when:
      - {statistic: planted.group_distance, at_most: 0}
      - {statistic: planted.lowest_corrected_p, above: 0}
    require: [{statistic: planted.lowest_corrected_p, label: lowest corrected p, at_least: 0.05}]
  - id: flaws_found
    claim: The screening finds the flaws that were planted.
    published: all of them
    when: [{statistic: planted.flaws_found_percent}]
    require: [{statistic: planted.flaws_found_percent, label: "{}% found", at_least: 100}]
