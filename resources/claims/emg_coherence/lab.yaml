# The paper makes no claim about such an experiment.
recorded: []

simulated:
  - id: focus
    # The default tapers smooth over 3 Hz either way.
    claim: The strongest pair is C3 with the right hand during the hold, at the planted frequency.
    published: "|C| of {planted.magnitude} between the sources, at 21 Hz"
    when: [{statistic: planted.magnitude, above: 0}, {statistic: planted.focus_rank}]
    require:
      - {statistic: planted.focus_rank, label: "ranks {}", at_most: 1}
      - {statistic: planted.frequency_error_hz, label: "error {} Hz", at_most: 3}
  - id: above_level
    claim: That pair exceeds the corrected level in most subjects.
    published: in all
    when: [{statistic: planted.magnitude, above: 0}, {statistic: planted.found_percent}]
    require: [{statistic: planted.found_percent, label: "{}% of subjects", above: 50}]
  - id: none_elsewhere
    claim: The uncoupled pairs exceed it no more often than the level allows.
    published: in 5% of recordings and conditions
    require: [{statistic: planted.n_false, label: "{} false positives", p_at_least: 0.01}]
  - id: flaws_found
    claim: The screening finds the flaws that were planted.
    published: all of them
    when: [{statistic: planted.flaws_found_percent}]
    require: [{statistic: planted.flaws_found_percent, label: "{}% found", at_least: 100}]
