# The paper makes no claim about such an experiment.
recorded: []

simulated:
  - id: focus
    claim: C3 has the most bursts of any channel.
    published: "{planted.bursts_per_s} a second there, and more in patients"
    when: [{statistic: planted.bursts_per_s, above: 0}, {statistic: planted.focus_rank}]
    require: [{statistic: planted.focus_rank, label: "ranks {}", at_most: 1}]
  - id: beyond_chance
    # A surrogate's rate is about 0.9 a second, and a tenth of that is taken as no difference.
    claim: The rate exceeds that of the surrogates at C3, and not where there is only noise.
    published: bursts under C3 and P4 alone
    when: [{statistic: planted.bursts_per_s, above: 0}, {statistic: planted.excess_focus}]
    require:
      - {statistic: planted.excess_focus, label: excess at C3, above: 0.09}
      - {statistic: planted.excess_elsewhere, label: elsewhere, above: -0.09, below: 0.09}
  - id: pause
    claim: Bursts at C3 pause after a movement. The noise's own events go on.
    published: none for a second
    when: [{statistic: planted.bursts_per_s, above: 0}, {statistic: planted.pause_percent}]
    require: [{statistic: planted.pause_percent, label: "{}% of the usual rate", below: 75}]
  - id: groups_differ
    claim: Patients have more bursts at C3, and that survives the correction over channels.
    published: "{planted.patient_extra_per_s} more a second"
    when: [{statistic: planted.patient_extra_per_s, above: 0}, {statistic: planted.groups_focus}]
    require: [{statistic: planted.groups_focus, label: difference, above: 0, p_below: 0.05}]
  - id: only_age
    claim: The groups differ at P4 only through age, so no difference is left once that is allowed for.
    published: none
    when: [{statistic: planted.groups_ageing}]
    require: [{statistic: planted.groups_ageing, label: difference, p_at_least: 0.05}]
  - id: flaws_found
    claim: The screening finds the flaws that were planted.
    published: all of them
    when: [{statistic: planted.flaws_found_percent}]
    require: [{statistic: planted.flaws_found_percent, label: "{}% found", at_least: 100}]
