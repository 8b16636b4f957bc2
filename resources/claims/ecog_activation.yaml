# The claims of Miller et al. (2010). `statistic` names a row of statistics.tsv, and `about` allows
# 20% either way. A count of cases holds if it falls on the same side of a half as the paper's, and
# needs at least 4 of them. An overlap is counted by the paper's own test, as its counts were. That
# test rejects too often, so where positions allow, the valid one must agree. Weak maps give few
# significant overlaps too, so only maps that are both active can count against one.
bounds:
  - &valid {label: "{}% against smooth surrogates", above: 50, from_n: 4, cannot_refute: true}
  - &most {label: "{}%", above: 50, cannot_refute: true}
  - &active {label: "{}% of the active maps", above: 50, from_n: 4}


recorded:
  - id: cues_overlap_low
    claim: The maps of two movements overlap in the low band in most subjects.
    published: 4 of 5 (p < 0.01)
    source: Main text and Fig. S1
    min_n: 4
    counted: pairs of maps
    needs: two movements, and the band lfb
    require:
      - &low_overlap {statistic: overlap.cues.lfb.reshuffle_percent, <<: *most}
      - {statistic: overlap.cues.lfb.active_percent, <<: *active}
      - {statistic: overlap.cues.lfb.smooth_percent, <<: *valid}
  - id: cues_apart_high
    claim: In the high band they mostly do not.
    published: 1 of 5 (p < 0.01)
    given: [cues_overlap_low]
    source: Main text and Fig. S1
    min_n: 4
    counted: pairs of maps
    needs: two movements, and the band hfb
    require: [&high_apart {statistic: overlap.cues.hfb.reshuffle_percent, label: "{}%", below: 50}]
  - id: imagery_overlaps_high
    claim: Imagery's map overlaps movement's in the high band.
    published: 13 of 14 (p < 0.05)
    source: Main text
    min_n: 4
    counted: pairs of maps
    needs: &high movement and imagery, and the band hfb
    require:
      - {statistic: overlap.movement_imagery.hfb.reshuffle_percent, <<: *most}
      - {statistic: overlap.movement_imagery.hfb.active_percent, <<: *active}
      - {statistic: overlap.movement_imagery.hfb.smooth_percent, <<: *valid}
  - id: imagery_overlaps_low
    claim: It does in the low band too.
    published: 11 of 14 (p < 0.05)
    source: Main text
    min_n: 4
    counted: pairs of maps
    needs: &low movement and imagery, and the band lfb
    require:
      - {statistic: overlap.movement_imagery.lfb.reshuffle_percent, <<: *most}
      - {statistic: overlap.movement_imagery.lfb.active_percent, <<: *active}
      - {statistic: overlap.movement_imagery.lfb.smooth_percent, <<: *valid}
  - id: ratio_high
    claim: Imagery's change in the high band is about a quarter of movement's.
    published: "0.26"
    given: [imagery_overlaps_high]
    source: Main text
    min_n: 10
    counted: electrodes
    needs: *high
    require: [{statistic: ratio.hfb.geometric_mean, about: 0.26}]
  - id: ratio_low
    claim: In the low band it is about half.
    published: "0.49"
    given: [imagery_overlaps_low]
    source: Main text
    min_n: 10
    counted: electrodes
    needs: movement and imagery, and both bands to choose the electrodes by
    require:
      - {statistic: ratio.lfb.geometric_mean, about: 0.49}
      - {statistic: ratio.hfb.not_positive, label: "not positive in the high band:"}
  - id: ratios_differ
    claim: The two bands' ratios differ.
    published: p = 0.005
    source: Main text
    min_n: 6
    needs: movement and imagery, and both bands
    require:
      - {statistic: ratio.high_over_low.subjects, label: high over low}
      - {statistic: ratio.high_minus_low.subjects, label: difference, below: 0, p_below: 0.05}
  - id: imagery_is_still
    claim: The EMG or glove follows real movement, and not imagery.
    published: r² of 0.84 and 0.93; not significant in imagery
    source: Fig. S4
    needs: an EMG or glove that follows the real movement
    require:
      - {statistic: monitor.imagery_r_squared, label: r² in imagery, p_at_least: 0.05}
      - {statistic: monitor.imagery_r, label: r, none: 0, negligible: [-0.3, 0.3],
         why: a tenth of the variance that it explains in movement}
  - id: stimulation
    claim: Imagery changes the high band where stimulation evokes the same movement.
    published: 4 of 5 subjects
    source: Fig. S5
    min_n: 4
    needs: stimulation sites
    require: [{statistic: stimulation.agreement_percent, <<: *most}]
  - id: feedback_exceeds
    claim: After learning, feedback activates the high band more than movement does.
    published: 4 of 5
    source: Main text and Fig. S6
    min_n: 4
    counted: feedback cases
    needs: feedback and movement, and the band hfb
    require: [{statistic: feedback.hfb.exceeds_percent, label: "{}%", above: 50}]
  - id: imagery_overlaps_beyond_smoothness
    claim: Imagery overlaps movement in the high band by more than smooth maps would by chance.
    published: implied
    source: Our test of the claim above
    min_n: 4
    counted: pairs of maps
    needs: *high
    require:
      - {statistic: overlap.movement_imagery.hfb.smooth_percent, <<: *most}
      - {statistic: overlap.movement_imagery.hfb.active_percent, <<: *active}

simulated:
  - id: foci
    claim: Each movement's strongest increase in the high band is at its planted site.
    published: all of them
    when: [&high_planted {statistic: planted.high_increase, above: 0}]
    require: [{statistic: planted.foci_found_percent, label: "{}%", at_least: 90}]
  - id: no_activation
    claim: No activation was planted, and none is found.
    published: none
    when: [{statistic: planted.any_change, at_most: 0}]
    require: [{statistic: planted.lowest_p_corrected, label: lowest corrected p, at_least: 0.05}]
  - id: bad_channels
    claim: The noisy channel of each grid is left out, and no other.
    published: one each
    when: [{statistic: planted.channels_misjudged}]
    require: [{statistic: planted.channels_misjudged, label: "{} channels misjudged", at_most: 0}]
  - id: ratios
    claim: The median imagery:movement ratios, in units of rest, are the planted ones.
    published: "{planted.imagery_high} and {planted.imagery_low}"
    when: [*high_planted, &low_planted {statistic: planted.low_decrease, above: 0}]
    require:
      - {statistic: ratio_of_rest.hfb.median, label: high band}
      - {statistic: planted.imagery_high_error, label: error, at_most: 0.05}
      - {statistic: ratio_of_rest.lfb.median, label: low band}
      - {statistic: planted.imagery_low_error, label: error, at_most: 0.1}
  - id: overlap
    claim: Hand and tongue overlap in the low band, and not in the high.
    published: broad and focal maps
    when: [*high_planted, *low_planted]
    require: [*low_overlap, *high_apart]
  - id: imagery_is_still
    claim: The EMG follows movement, and not imagery.
    published: no movement in imagery
    require:
      - {statistic: monitor.movement_r_squared, label: r², above: 0.5}
      - {statistic: monitor.imagery_r_squared, label: in imagery, below: 0.1}
  - id: learning
    claim: Activation at the control feature grows over the feedback runs.
    published: from {planted.imagery_high} to {planted.learned} of movement's change
    when:
      - *high_planted
      - {statistic: planted.learning, above: 0}
      - {statistic: feedback.activation_gain}
    require: [{statistic: feedback.activation_gain, label: gain, above: 0.1}]
  - id: flaws_found
    claim: The screening finds the flaws that were planted.
    published: all of them
    when: [{statistic: planted.flaws_found_percent}]
    require: [{statistic: planted.flaws_found_percent, label: "{}% found", at_least: 100}]
