# The claims of Ganguly & Kleinfeld (2004) come from its abstract; the supplement is all method.
# `statistic` names a row of statistics.tsv, and `about` allows 20% either way.

recorded:
  - id: locking_triples
    claim: Phase-locking of whisking and the cortical LFP nearly triples under reward.
    published: nearly 3 times
    source: Abstract
    needs: &reward conditions with and without reward, named in params.rewarded
    without_stricter: &alone with so few bouts and subjects, a drift or a session could cause this
    require:
      - {statistic: rewarded / unrewarded.coherence_ratio, label: ratio, about: 3, p_below: 0.05}
      - &beyond_drift {statistic: rewarded / unrewarded.coherence_difference_across_bouts,
         label: "across bouts, difference", above: 0, p_below: 0.05, from_n: 8}
      - &over_subjects {statistic: rewarded / unrewarded.coherence_difference,
         label: over subjects, above: 0, p_below: 0.05, from_n: 6}
  - id: locking_rises
    claim: It rises at all, which the next claim presupposes.
    published: implied
    source: Abstract
    needs: *reward
    without_stricter: *alone
    require:
      - {statistic: rewarded / unrewarded.coherence_ratio, label: ratio, above: 1, p_below: 0.05}
      - *beyond_drift
      - *over_subjects
  - id: amplitude_unchanged
    claim: The LFP's amplitude does not rise with it.
    published: no rise
    source: Abstract
    needs: *reward
    without_stricter: *alone
    require:
      - {statistic: rewarded / unrewarded.lfp_amplitude_ratio, label: ratio, stands_in: true,
         <<: &unchanged {none: 1, negligible: [0.9, 1.1], why: a twentieth of the claimed rise in locking}}
      - {<<: *unchanged, statistic: rewarded / unrewarded.lfp_amplitude_ratio_across_bouts,
         label: across bouts, from_n: 8}
      - {<<: *unchanged, statistic: rewarded / unrewarded.lfp_amplitude_ratio_subjects,
         label: over subjects, from_n: 6, stands_in: true}
    given: [locking_rises]

# A planted value is recovered if the mean over recordings lies within 3 jackknife errors of it.
simulated:
  - id: frequency
    claim: The movement's peak is at the whisking frequency.
    published: "{planted.whisking_hz} Hz"
    require: [{statistic: planted.frequency_error_hz, label: "error {} Hz", at_most: 0.5}]
  - id: magnitude
    claim: The coherence has its planted magnitude, without and with reward.
    published: "{planted.baseline} and {planted.rewarded}"
    require:
      - {statistic: planted.baseline_found}
      - {statistic: planted.baseline_errors, label: "{} standard errors away", at_most: 3}
      - {statistic: planted.rewarded_found}
      - {statistic: planted.rewarded_errors, label: "{} standard errors away", at_most: 3}
  - id: delay
    claim: The LFP follows the EMG by the planted delay.
    published: "{planted.delay_ms} ms"
    when: [{statistic: planted.rewarded, above: 0}]
    require:
      - {statistic: planted.delay_ms_found}
      - {statistic: planted.delay_ms_errors, label: "{} standard errors away", at_most: 3}
  - id: ratio
    claim: Reward changes the locking by the planted ratio.
    published: "{planted.ratio}"
    when: [{statistic: planted.distance, above: 0}, {statistic: planted.baseline, above: 0}]
    require:
      - {statistic: rewarded / unrewarded.coherence_ratio, p_below: 0.05}
      - {statistic: planted.ratio_errors, label: "{} standard errors away", at_most: 3}
  - id: no_change
    claim: No change of locking was planted, and none is found.
    published: none
    when: [{statistic: planted.distance, at_most: 0}]
    require: [{statistic: rewarded / unrewarded.coherence_ratio, p_at_least: 0.05}]
  - id: same_amplitude
    claim: The LFP's amplitude is the same in every condition.
    published: ratio 1
    require: [{statistic: rewarded / unrewarded.lfp_amplitude_ratio, above: 0.9, below: 1.1}]
  - id: flaws_found
    claim: The screening finds the flaws that were planted.
    published: all of them
    when: [{statistic: planted.flaws_found_percent}]
    require: [{statistic: planted.flaws_found_percent, label: "{}% found", at_least: 100}]
