# The paper makes no claim about such an experiment.
recorded: []

simulated:
  - id: units_apart
    claim: Two units of one tetrode lock to theta, at opposite phases.
    published: "PLV {planted.plv} at 8 Hz, at the peak and at the trough"
    when: [{statistic: planted.locked_percent}]
    require:
      - {statistic: planted.locked_percent, label: "{}% found", at_least: 90}
      # The kernel falls to half at 1.1 Hz either way, and a phase bin is 20° wide.
      - {statistic: planted.frequency_error_hz, label: "error {} Hz", at_most: 1.1}
      - {statistic: planted.phase_error_deg, label: "error {}°", at_most: 20}
  - id: nested_gamma
    claim: Gamma is coupled to theta on one electrode, and is not taken for harmonics.
    published: "80 Hz on 8 Hz, with a depth of {planted.coupling_depth}"
    when: [{statistic: planted.coupled_percent}]
    require:
      - {statistic: planted.coupled_percent, label: "{}% found", at_least: 90}
      # One step of the grid each.
      - {statistic: planted.slow_error_hz, label: "slow rhythm off by {} Hz", at_most: 1}
      - {statistic: planted.fast_error_hz, label: "fast rhythm off by {} Hz", at_most: 10}
  - id: sharp_waveform
    claim: A sawtooth with no gamma is flagged as harmonics.
    published: in all
    when: [{statistic: planted.harmonics_percent}]
    require: [{statistic: planted.harmonics_percent, label: "{}% flagged", at_least: 90}]
  - id: fading_unit
    claim: The unit whose rate falls tenfold is flagged, and the others are not.
    published: one of five units
    when: [{statistic: planted.others_flagged_percent}, {statistic: planted.fading_flagged_percent}]
    require:
      - {statistic: planted.fading_flagged_percent, label: "{}% flagged", at_least: 90}
      - {statistic: planted.others_flagged_percent, label: "{}% of the others", at_most: 10}
  - id: none_elsewhere
    claim: Bursts, a rhythm of the unit's own and uncoupled gamma pass no more often than p allows.
    published: in 5%
    require: [{statistic: planted.n_false, label: "{} false positives", p_at_least: 0.01}]
  - id: flaws_found
    claim: The screening finds the flaws that were planted.
    published: all of them
    when: [{statistic: planted.flaws_found_percent}]
    require: [{statistic: planted.flaws_found_percent, label: "{}% found", at_least: 100}]
