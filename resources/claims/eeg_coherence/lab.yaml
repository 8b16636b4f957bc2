# The protocol makes no claim about such an analysis.
recorded: []

simulated:
  - id: lagged_pair
    claim: Of all pairs, F3 and F4 have the highest phase-lag index. Only their sources have a lag.
    published: a lag of 20 ms
    when: [{statistic: planted.lagged_rank}]
    require: [{statistic: planted.lagged_rank, label: "ranks {}", at_most: 1}]
  - id: groups_differ
    claim: The groups differ between F3 and F4, and that survives the correction over all pairs.
    published: a difference of {planted.group_distance} between the sources
    when: [{statistic: planted.group_distance, above: 0}, {statistic: planted.found_difference}]
    require: [{statistic: planted.found_difference, label: "{} in that direction", above: 0, p_below: 0.05}]
  - id: flaws_found
    claim: The screening finds the flaws that were planted.
    published: all of them
    when: [{statistic: planted.flaws_found_percent}]
    require: [{statistic: planted.flaws_found_percent, label: "{}% found", at_least: 100}]
