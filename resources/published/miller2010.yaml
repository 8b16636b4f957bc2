# The numbers that Miller et al. (2010), PNAS 107:4430, print. Counts are given as percentages.
study: ecog_activation
numbers:
  - quantity: Imagery over movement in the high band
    published: "0.26"
    statistic: ratio.hfb.geometric_mean
    source: Main text
    note: >-
      The archive's subjects may not be exactly the paper's.
  - quantity: Imagery over movement in the low band
    published: "0.49"
    statistic: ratio.lfb.geometric_mean
    source: Main text
    note: >-
      The archive's subjects may not be exactly the paper's.
  - quantity: Electrodes behind those ratios
    published: "38"
    statistic: ratio.high_over_low.electrodes
    part: n
    source: Main text
    note: >-
      The archive's subjects may not be exactly the paper's.
  - quantity: p of their difference
    published: "0.005"
    statistic: ratio.high_over_low.electrodes
    part: p
    source: Main text
  - quantity: Hand and tongue overlap in the low band (4 of 5, %)
    published: "80"
    statistic: overlap.cues.lfb.reshuffle_percent
    source: Fig. S1
  - quantity: Hand and tongue overlap in the high band (1 of 5, %)
    published: "20"
    statistic: overlap.cues.hfb.reshuffle_percent
    source: Fig. S1
  - quantity: Imagery overlaps movement in the high band (13 of 14, %)
    published: "93"
    statistic: overlap.movement_imagery.hfb.reshuffle_percent
    source: Main text
  - quantity: Imagery overlaps movement in the low band (11 of 14, %)
    published: "79"
    statistic: overlap.movement_imagery.lfb.reshuffle_percent
    source: Main text
  - quantity: Imagery acts where stimulation does (4 of 5, %)
    published: "80"
    statistic: stimulation.agreement_percent
    source: Fig. S5
  - quantity: Feedback exceeds movement in the high band (4 of 5, %)
    published: "80"
    statistic: feedback.hfb.exceeds_percent
    source: Fig. S6
