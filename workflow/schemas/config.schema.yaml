# Made by `./run python -m rhythmlab.pipeline.reference`. Edit the settings classes.
$schema: https://json-schema.org/draft/2020-12/schema
additionalProperties: false
properties:
  results: {default: results, description: The output folder., type: string}
  seed: {default: 0, description: 'Fixes every simulation, bootstrap and permutation.', minimum: 0, type: integer}
  datasets:
    description: The datasets to run. A file's list replaces the default one.
    items:
      additionalProperties: false
      description: Give exactly one of `recordings`, `simulate` and `public`.
      properties:
        name: {description: The dataset's folder under `results`., type: string}
        study:
          description: The paper whose method to run.
          type: string
          enum: [beta_events]
        recordings: {default: '', description: 'The path of a sample sheet, from the folder that Snakemake
            runs in.', type: string}
        simulate: {additionalProperties: true, description: 'Settings of the study''s simulator; `{}`
            for its defaults.', type: object}
        public: {default: '', description: The name of a public dataset in `resources/public`., type: string}
        read:
          additionalProperties: false
          description: For MAT, NPY and NPZ files. Other formats describe themselves.
          properties:
            signal:
              anyOf:
              - items: {type: string}
                type: array
              - {type: 'null'}
              default: null
              description: The variable with the signal; `data.lfp` reaches into a struct. A list of variables
                gives a channel each.
            labels:
              anyOf:
              - {type: string}
              - {type: 'null'}
              default: null
              description: The variable with a label for each trial.
            sfreq:
              anyOf:
              - {exclusiveMinimum: 0, type: number}
              - {type: string}
              - {type: 'null'}
              default: null
              description: The sampling rate in Hz, or the variable that holds it.
            tmin:
              anyOf:
              - {type: number}
              - {type: 'null'}
              default: null
              description: The time of each trial's first sample, in seconds from the stimulus.
            axes:
              anyOf:
              - items:
                  enum: [trials, channels, time]
                  type: string
                type: array
              - {type: 'null'}
              default: null
              description: The order of the signal's axes, such as `[trials, time]`. Needed where the
                numbers of labels and channels do not settle it.
            channels:
              anyOf:
              - items: {type: string}
                type: array
              - {type: 'null'}
              default: null
              description: Names for the channels. By default `ch1`, `ch2` and so on.
            unit:
              default: a.u.
              description: The unit of the stored numbers.
              enum: [V, mV, uV, a.u.]
              type: string
          title: Read
          type: object
        params: {additionalProperties: true, description: Settings of the method. The defaults are the
            paper's., type: object}
      required: [name, study]
      title: DatasetEntry
      type: object
      allOf:
      - if:
          properties:
            study: {const: beta_events}
        then:
          properties:
            params:
              additionalProperties: false
              properties:
                task:
                  default: human_detection
                  description: Which of the paper's data sets yours is like. It picks the claims to test,
                    and the defaults of `conditions`, `selection`, `fmax_hz` and `max_sfreq_hz`.
                  enum: [human_detection, mouse_detection, human_attention]
                  type: string
                conditions:
                  default: [hit, miss]
                  description: The trial types to code as label 1 and label 0 (`attend_in`, `attend_out`
                    for attention). If neither occurs, 1/0, true/false and yes/no serve. One-sided tests
                    ask whether beta is lower on the first.
                  maxItems: 2
                  minItems: 2
                  prefixItems:
                  - {type: string}
                  - {type: string}
                  type: array
                band:
                  default: [15.0, 29.0]
                  description: The frequencies in Hz at which an event may peak, both ends included.
                  maxItems: 2
                  minItems: 2
                  prefixItems:
                  - {minimum: 0, type: number}
                  - {minimum: 0, type: number}
                  type: array
                cycles: {default: 7.0, description: The Morlet wavelet's number of cycles., maximum: 30,
                  minimum: 2, type: number}
                fmax_hz: {default: 60.0, description: The top of the spectrogram (100 for the mouse task).
                    It bounds the frequency span., exclusiveMinimum: 0, type: number}
                freq_step_hz: {default: 1.0, description: 'The spectrogram''s frequency step, and its
                    lowest frequency.', maximum: 10, minimum: 0.1, type: number}
                threshold: {default: 6.0, description: 'The power that a maximum must exceed to be an
                    event, in factors of the median.', exclusiveMinimum: 0, type: number}
                window_s:
                  default: [-1.0, 0.0]
                  description: The stretch to analyse, in seconds from the stimulus. Its end is not included.
                  maxItems: 2
                  minItems: 2
                  prefixItems:
                  - {type: number}
                  - {type: number}
                  type: array
                channel:
                  anyOf:
                  - {type: string}
                  - {type: 'null'}
                  default: null
                  description: The channel to analyse. Needed if a file has several.
                max_sfreq_hz:
                  anyOf:
                  - {exclusiveMinimum: 0, type: number}
                  - {type: 'null'}
                  default: null
                  description: Faster recordings are downsampled to this rate (1000 for the mouse task).
                ica: {default: false, description: 'Decompose the channels by ICA and list the components,
                    even if none is to be removed.', type: boolean}
                ica_exclude:
                  default: []
                  description: ICA components to remove, counted from 0. An `ica_exclude` column in the
                    sheet sets them per recording.
                  items: {minimum: 0, type: integer}
                  type: array
                selection:
                  default: last
                  description: '`last` keeps the last `last_n` trials of each condition. `matched` (the
                    mouse task) scores trials from licks and matches their stimulus amplitudes. `all`
                    keeps every usable trial.'
                  enum: [last, matched, all]
                  type: string
                last_n: {default: 100, description: 'The trials kept per condition by `selection: last`.',
                  minimum: 1, type: integer}
                response_s: {default: 0.7, description: A lick within this time of the stimulus is a detection.,
                  exclusiveMinimum: 0, type: number}
                no_lick_s: {default: 1.0, description: A trial with a lick within this time before the
                    stimulus is left out., exclusiveMinimum: 0, type: number}
                amplitude_bins: {default: 15, description: The bins in which hits and misses are matched.,
                  minimum: 1, type: integer}
                sweep_thresholds:
                  default: [0.25, 0.5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]
                  description: The thresholds of Figure 4 and the supplementary analyses.
                  items: {exclusiveMinimum: 0, type: number}
                  minItems: 2
                  type: array
                bin_trials: {default: 21, description: The trials in a sliding bin., minimum: 1, type: integer}
                n_bootstraps: {default: 10000, description: Resamples for each recording's interval of
                    detect probability., maximum: 10000000, minimum: 100, type: integer}
                n_permutations: {default: 10000, description: Shuffles for each permutation test., maximum: 10000000,
                  minimum: 100, type: integer}
                example:
                  anyOf:
                  - {type: string}
                  - {type: 'null'}
                  default: null
                  description: The recording shown in Figure 2. By default the first.
              title: Params
              type: object
            simulate:
              additionalProperties: false
              properties:
                task:
                  default: human_detection
                  description: The paper's data set to imitate. It also sets `read` and `params` to suit.
                  enum: [human_detection, mouse_detection, human_attention]
                  type: string
                n_trials: {default: 240, description: 'Trials in a recording, before selection. The mouse
                    task keeps about a quarter.', maximum: 5000, minimum: 60, type: integer}
                bursts_per_s: {default: 1.2, description: The mean rate of bursts., exclusiveMinimum: 0,
                  maximum: 5, type: number}
                rate_cv: {default: 0.7, description: 'How much the rate varies between trials, as a coefficient
                    of variation. 0 is Poisson.', maximum: 2, minimum: 0, type: number}
                burst_fom: {default: 16.0, description: 'A typical burst''s peak power, in factors of
                    the background''s median.', maximum: 1000, minimum: 1, type: number}
                rate_effect: {default: 0.4, description: 'The fall in the log odds of a hit per burst.
                    For attention, the log of the ratio of burst rates, attend-out to attend-in.', minimum: 0,
                  type: number}
                timing_effect: {default: 1.5, description: The fall in the log odds of a hit for a burst
                    right at the stimulus. It fades with a time constant of 0.3 s. The attention task
                    has none., minimum: 0, type: number}
                n_recordings: {default: 10, description: Subjects or sessions., maximum: 10000, minimum: 1,
                  type: integer}
              title: BetaSimulation
              type: object
    type: array
required: [datasets]
title: Config
type: object
