# The claims of Siegel, Warden & Miller (2009), from its abstract and supplement. The main text's
# numbers were not available, so none is stated. `statistic` names a row of statistics.tsv, and
# `about` allows 20% either way. The claims are about a population, so each needs 10 sites.

bounds:
  - &under_half {none: 0, negligible: [0, 0.5], why: under half of the effect that it qualifies}
  - &nested {p_below: 0.05, from_n: 5}

recorded:
  - id: behaviour
    claim: Performance is above chance in every session.
    published: 63% correct against 8%
    source: Supplement, Behavioral Task
    needs: the outcome of each trial
    require: [{statistic: behaviour.correct_percent, label: "{}%", p_below: 0.05}]
  - id: informative_sites
    claim: Most sites' rates in the delay tell of both objects.
    published: 74%
    source: Supplement, Phase-Dependent Coding
    min_n: 10
    counted: sites
    needs: spikes and objects
    require: [{statistic: sites.informative_percent, label: "{}%", about: 74}]
  - id: synchrony
    claim: Spikes are synchronised with a neighbour's LFP near 3 and 32 Hz.
    published: at both
    source: Abstract and Fig. 2
    min_n: 10
    counted: sites
    needs: spikes and a neighbouring LFP
    require:
      - {statistic: synchrony.slow.near.trials_percent, label: "{}% of pairs", p_below: 0.05}
      - &fast_synchrony {statistic: synchrony.fast.near.trials_percent, label: "{}% at the fast rhythm", p_below: 0.05}
  - id: fast_coding
    claim: Information about each object depends on the 32 Hz phase.
    published: significant
    source: Fig. 4A
    min_n: 10
    counted: sites
    needs: &two informative sites, and two objects per trial
    require:
      - {statistic: coding.fast.main.object1.pdi_rotated, label: PDI, p_below: 0.05}
      - {statistic: coding.fast.main.object2.pdi_rotated, label: second object, p_below: 0.05}
      - {statistic: coding.fast.equalised.object1.pdi, label: at equal counts, p_below: 0.05}
      - {statistic: coding.fast.equalised.object2.pdi, label: second object, p_below: 0.05}
      - {statistic: coding.fast.equalised.object1.pdi_over_sessions, label: over sessions, <<: *nested}
      - {statistic: coding.fast.equalised.object2.pdi_over_sessions, label: second object, <<: *nested}
      - {statistic: coding.fast.equalised.object1.pdi_over_subjects, label: over subjects, <<: *nested}
      - {statistic: coding.fast.equalised.object2.pdi_over_subjects, label: second object, <<: *nested}
  - id: slow_coding
    claim: It depends on the 3 Hz phase too.
    published: significant
    source: Fig. 4B and S4
    min_n: 10
    counted: sites
    needs: *two
    require:
      - {statistic: coding.slow.main.object1.pdi_rotated, label: PDI, p_below: 0.05}
      - {statistic: coding.slow.main.object2.pdi_rotated, label: second object, p_below: 0.05}
      - {statistic: coding.slow.equalised.object1.pdi, label: at equal counts, p_below: 0.05}
      - {statistic: coding.slow.equalised.object2.pdi, label: second object, p_below: 0.05}
      - {statistic: coding.slow.equalised.object1.pdi_over_sessions, label: over sessions, <<: *nested}
      - {statistic: coding.slow.equalised.object2.pdi_over_sessions, label: second object, <<: *nested}
      - {statistic: coding.slow.equalised.object1.pdi_over_subjects, label: over subjects, <<: *nested}
      - {statistic: coding.slow.equalised.object2.pdi_over_subjects, label: second object, <<: *nested}
  - id: order
    claim: The first object is best encoded earlier in the 32 Hz cycle than the second.
    published: earlier
    given: [fast_coding]
    source: Abstract and Fig. 4A
    min_n: 10
    counted: sites
    needs: *two
    require:
      - {statistic: coding.fast.main.order_jackknife_rad, label: "{} rad", above: 0, p_below: 0.05}
      - {statistic: coding.fast.main.order_over_sessions_rad, label: over sessions, <<: *nested}
      - {statistic: coding.fast.main.order_over_subjects_rad, label: over subjects, <<: *nested}
  - id: order_is_robust
    claim: That order holds with 8 bins, with the evoked potential kept, and for mutual information.
    published: qualitatively the same
    given: [order]
    source: Fig. S5
    min_n: 10
    counted: sites
    needs: *two
    require:
      - {statistic: coding.fast.eight_bins.order_jackknife_rad, label: "{} rad with 8 bins", above: 0, p_below: 0.05}
      - {statistic: coding.fast.evoked_kept.order_jackknife_rad, label: "{} rad with the evoked potential kept", above: 0, p_below: 0.05}
      - {statistic: coding.fast.mutual.order_jackknife_rad, label: "{} rad by mutual information", above: 0, p_below: 0.05}
  - id: same_frequency
    claim: The two objects are encoded at the same frequency.
    published: p = 0.8
    given: [fast_coding]
    source: Supplement, Phase-Dependent Coding
    min_n: 10
    counted: sites
    needs: *two
    require:
      - {statistic: coding.centre_hz.difference, label: "difference {} Hz"}
      - {statistic: coding.centre_octaves.difference, label: "{} octaves", none: 0,
         negligible: [-0.5, 0.5], why: the width of the paper's smoothing over frequency}
  - id: no_interaction
    claim: Coding by the 3 Hz and the 32 Hz phase do not interact.
    published: p > 0.4
    given: [fast_coding, slow_coding]
    source: Fig. S4
    min_n: 10
    counted: sites
    needs: *two
    require:
      - {statistic: joint.object1.interaction_share, label: two-way}
      - {statistic: joint.object1.interaction_relative, label: swing of the 32 Hz coding, <<: *under_half}
      - {statistic: joint.object2.interaction_relative, label: second object, <<: *under_half}
  - id: coding_is_local
    claim: At 3 mm, coding by phase is gone.
    published: p > 0.05 for both objects and bands
    given: [fast_coding, slow_coding]
    source: Fig. S6
    min_n: 10
    counted: sites
    needs: informative sites with an electrode at far_distance_mm, and two objects
    require:
      - {statistic: coding.fast.far.object1.pdi, label: PDI}
      - {statistic: far_over_near.fast_pdi1, label: share left, <<: *under_half}
      - {statistic: far_over_near.fast_pdi2, label: second object, <<: *under_half}
      - {statistic: far_over_near.slow_pdi1, label: at 3 Hz, <<: *under_half}
      - {statistic: far_over_near.slow_pdi2, label: second object, <<: *under_half}
  - id: coupling
    claim: The 32 Hz amplitude follows the 3 Hz phase (judged by shuffling trials).
    published: significant
    source: Fig. 5
    min_n: 10
    counted: sites
    needs: two neighbouring LFPs
    require: [&coupled {statistic: coupling.near.trials_percent, label: "{}% of pairs", p_below: 0.05}]
  - id: synchrony_is_local
    claim: At 3 mm, 32 Hz synchrony is much weaker while coupling largely stays (we ask for half).
    published: strongly reduced; largely sustained
    given: [synchrony, coupling]
    source: Fig. S6
    min_n: 10
    counted: sites
    needs: electrodes at far_distance_mm
    require:
      - {statistic: far_over_near.fast_ppc, label: share of synchrony, below: 0.5}
      - {statistic: far_over_near.coupling, label: of coupling, above: 0.5}

simulated:
  - id: optimal_phases
    claim: Each object is best encoded at its planted 32 Hz phase.
    published: "{planted.first_deg}° and {planted.second_deg}°"
    when: [&coding {statistic: planted.coding, above: 0}]
    require:
      - {statistic: planted.first_error_deg, label: "error {}°", at_most: 15}
      - {statistic: planted.second_error_deg, label: "and {}°", at_most: 15}
  - id: order
    claim: The planted order of the two phases is significant.
    published: "{planted.order_deg}°"
    when: [*coding, {statistic: planted.order_size, above: 0}]
    require:
      - {statistic: coding.fast.main.order_jackknife_rad, label: "{} rad", p_below: 0.05}
      - {statistic: planted.order_error_deg, label: "error {}°", at_most: 30}
  - id: no_order
    claim: No order was planted, and none is found.
    published: none
    when: [*coding, {statistic: planted.order_size, at_most: 0}]
    require: [{statistic: coding.fast.main.order_jackknife_rad, label: "{} rad", p_at_least: 0.05}]
  - id: not_just_rate
    claim: The coding remains when spike counts are equal across phase bins.
    published: fast_coding {planted.coding}
    when: [*coding]
    require: [{statistic: coding.fast.equalised.object1.pdi, label: PDI, p_below: 0.05}]
  - id: no_coding
    claim: Information was not made to depend on phase, and with equal spike counts it does not.
    published: none
    when: [{statistic: planted.coding, at_most: 0}, {statistic: planted.tuning, above: 0}]
    require: [{statistic: coding.fast.equalised.object1.pdi, label: PDI, p_at_least: 0.05}]
  - id: fades
    claim: The 32 Hz coding fades at 3 mm.
    published: decay_mm {planted.decay_mm}
    when: [*coding, {statistic: planted.decay_mm, at_most: 2}]
    require: [{statistic: far_over_near.fast_pdi, label: share left, below: 0.5}]
  - id: locking
    claim: Spikes lock to the 32 Hz rhythm, at the planted phase.
    published: locking {planted.locking}
    when: [{statistic: planted.locking, above: 0}]
    require: [*fast_synchrony, {statistic: planted.locking_error_deg, label: "error {}°", at_most: 15}]
  - id: coupling
    claim: The 32 Hz amplitude peaks at the planted 3 Hz phase.
    published: coupling {planted.coupling}
    when: [{statistic: planted.coupling, above: 0}]
    require: [*coupled, {statistic: planted.coupling_error_deg, label: "error {}°", at_most: 15}]
  - id: no_coupling
    claim: No coupling was planted, and shuffling trials finds none.
    published: none
    when: [{statistic: planted.coupling, at_most: 0}]
    require: [{statistic: coupling.near.trials_percent, label: "{}% of pairs", p_at_least: 0.05}]
  - id: errors
    claim: Coding by the 32 Hz phase is weaker with the error trials mixed in.
    published: error_loss {planted.error_loss}
    when: [*coding, {statistic: planted.error_loss, above: 0}]
    require: [{statistic: errors.fast.object1.coding_loss, label: "loss {}%", p_below: 0.05}]
  - id: flaws_found
    claim: The screening finds the flaws that were planted.
    published: all of them
    when: [{statistic: planted.flaws_found_percent}]
    require: [{statistic: planted.flaws_found_percent, label: "{}% found", at_least: 100}]
