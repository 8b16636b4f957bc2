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
      description: Give exactly one of `recordings`, `bids`, `simulate` and `public`.
      properties:
        name: {description: The dataset's folder under `results`., type: string}
        study:
          description: The paper whose method to run.
          type: string
          enum: [beta_events, ecog_activation, eeg_coherence, emg_coherence, phase_coding]
        recordings: {default: '', description: 'The path of a sample sheet, from the folder that Snakemake
            runs in.', type: string}
        bids:
          additionalProperties: false
          properties:
            root: {description: The dataset's top folder., type: string}
            task:
              description: A task, or a list. With several, each is a `condition`.
              items: {type: string}
              minLength: 1
              type: array
            conditions:
              additionalProperties: {type: string}
              default: {}
              description: 'Other names for those conditions, as in `{motor: movement}`.'
              type: object
            subjects:
              anyOf:
              - items: {type: string}
                type: array
              - {type: 'null'}
              default: null
              description: Only these subjects. Put quotes around labels such as `"01"`.
            sessions:
              anyOf:
              - items: {type: string}
                type: array
              - {type: 'null'}
              default: null
              description: Only these sessions.
            datatype:
              anyOf:
              - enum: [eeg, ieeg, meg, emg]
                type: string
              - {type: 'null'}
              default: null
              description: Needed if the task was recorded in several.
            space:
              anyOf:
              - {type: string}
              - {type: 'null'}
              default: null
              description: The electrodes' space, if there are several and not just one standard one.
          required: [root, task]
          title: Bids
          type: object
        simulate: {additionalProperties: true, description: 'Settings of the study''s simulator; `{}`
            for its defaults.', type: object}
        public: {default: '', description: The name of a public dataset in `resources/public`., type: string}
        published: {default: '', description: 'If your files are a paper''s own data, the name of its
            numbers in `resources/published`. They are then set beside ours. A public dataset knows its
            own.', type: string}
        read:
          additionalProperties: false
          description: What the files do not say. A key that does not apply to a file is an error.
          properties:
            signal:
              anyOf:
              - items: {type: string}
                type: array
              - {type: 'null'}
              default: null
              description: The variable with the signal; `data.lfp` reaches into a struct. A list of variables
                gives a channel each. In NWB it names the electrical series, and in a file with several
                streams the ones to read.
            labels:
              anyOf:
              - {type: string}
              - {type: 'null'}
              default: null
              description: The variable with a label for each trial. In FieldTrip or MNE epochs, one of
                the columns that `rhythmlab inspect` lists.
            sfreq:
              anyOf:
              - {exclusiveMinimum: 0, type: number}
              - {type: string}
              - {type: 'null'}
              default: null
              description: The sampling rate in Hz, or the variable that holds it. For a file with several
                rates, the one to work at; by default the highest among the channels that are analysed.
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
              description: The unit of the stored numbers, also for channels whose file leaves the unit
                blank.
              enum: [V, mV, uV, a.u.]
              type: string
            scale: {default: 1.0, description: How many of that unit one stored step is., exclusiveMinimum: 0,
              type: number}
            codes:
              additionalProperties:
                additionalProperties: {type: string}
                type: object
              default: {}
              description: 'Trigger channels, states or variables with an event code at every sample,
                and the codes'' names, as in `{Status: {1: hit, 2: miss}}`. A file''s events come from
                the first of them that it has. `{Status: {}}` keeps every code as its number.'
              type: object
            trigger_mask:
              anyOf:
              - {exclusiveMaximum: 4294967296, minimum: 1, type: integer}
              - {type: 'null'}
              default: null
              description: The lines of a trigger channel that make up its codes, as a sum of bits such
                as 15. By default all, and those above the eighth count apart if they switch alone, as
                buttons do.
            result:
              anyOf:
              - {type: string}
              - {type: 'null'}
              default: null
              description: A variable that shows, after each target, the code of the one that was hit.
            spikes:
              anyOf:
              - {type: string}
              - {type: 'null'}
              default: null
              description: The variable with spike times. For stored trials it is a MAT cell or struct
                array, units × trials, timed from the stimulus. Otherwise it is a vector, or a cell array
                with one for each unit, timed from the first sample, in the recording's file or in the
                sheet's `spikes` file. Either way it may instead hold the number of spikes at each of
                the signal's samples.
            spike_unit:
              anyOf:
              - enum: [s, ms, us, samples]
                type: string
              - {exclusiveMinimum: 0, type: number}
              - {type: 'null'}
              default: null
              description: 'The unit of spike times: `samples` of the recording, or the rate in Hz of
                a clock that counts from 0. A vector needs it. Tables and stored trials are by default
                in seconds.'
            unit_labels:
              anyOf:
              - items: {type: string}
                type: array
              - {type: 'null'}
              default: null
              description: The curation labels of the units to keep from Phy or NWB, as in `[good]`. By
                default all but `noise`.
            spike_electrodes:
              anyOf:
              - items: {type: string}
                type: array
              - {type: 'null'}
              default: null
              description: The channel that each of those units was recorded on.
            columns:
              additionalProperties: {type: string}
              default: {}
              description: 'Where the events'' columns are, in an events table, an NWB trials table or
                the variables of stored trials, as in `{trial_type: value, correct: is_hit}`.'
              type: object
            clock:
              anyOf:
              - enum: [samples, elapsed]
                type: string
              - {type: 'null'}
              default: null
              description: For a recording with pauses, whether the times in side tables count only its
                stored `samples` or all the time that `elapsed`. By default `samples` for EDF, else `elapsed`,
                with a warning.
            projectors: {default: true, description: 'Whether the projectors that a FIF file holds, but
                has not applied, are applied.', type: boolean}
            position_space:
              anyOf:
              - enum: [mni, talairach, scanras, fsnative]
                type: string
              - {type: 'null'}
              default: null
              description: The space of electrode positions on the cortex. By default MNI, with a warning.
                With the sheet's `freesurfer` it is `scanras`, that of the subject's T1 image, or `fsnative`,
                FreeSurfer's surface RAS.
            position_unit:
              anyOf:
              - enum: [um, mm, cm, m]
                type: string
              - {type: 'null'}
              default: null
              description: The unit of electrode positions. By default mm in a table, and µm in NWB.
            cnt_bits:
              anyOf:
              - enum: [16, 32]
                type: integer
              - {type: 'null'}
              default: null
              description: The sample size of Neuroscan files whose header does not settle it.
            mixed_formats: {default: false, description: Lets a key pass that applies only to other files.
                A sheet with several formats sets it., type: boolean}
          title: Read
          type: object
        screen:
          anyOf:
          - {type: boolean}
          - additionalProperties: false
            description: '[Screening](../docs/screening.md) explains these. `screen: false` is short for

              `screen: {detect: false}`.'
            properties:
              detect: {default: true, description: 'If false, only what the file marks, NaN and flat stretches
                  are left out, and hum stays in.', type: boolean}
              artefact_ratio:
                anyOf:
                - {exclusiveMinimum: 1, type: number}
                - {type: 'null'}
                default: 5.0
                description: Half a second with this many times the channel's usual amplitude is an artefact.
                  `null` looks for none.
              rhythm_ratio: {default: 12.0, description: 'The same for a stretch that is large mainly
                  at 8–30 Hz, as alpha and beta bursts are.', exclusiveMinimum: 1, type: number}
              noisy_ratio:
                anyOf:
                - {exclusiveMinimum: 1, type: number}
                - {type: 'null'}
                default: 5.0
                description: A channel with this many times the median channel's amplitude is noisy. `null`
                  keeps it.
              bridge_ratio:
                anyOf:
                - {exclusiveMaximum: 1, exclusiveMinimum: 0, type: number}
                - {type: 'null'}
                default: 0.2
                description: Two channels are bridged if their difference is under this share of that
                  between other neighbours. `null` keeps them.
              flat_s: {default: 0.2, description: A channel that holds one value this long is flat there.,
                exclusiveMinimum: 0, type: number}
              max_artefact_share: {default: 0.33, description: A channel with artefacts of its own for
                  more of the time than this is left out whole., exclusiveMinimum: 0, maximum: 1, type: number}
              mains_hz:
                anyOf:
                - enum: [auto, 50, 60]
                - {type: 'null'}
                default: auto
                description: The mains frequency, whose harmonics are removed where they show. `null`
                  leaves hum in.
              bounce_s: {default: 0.05, description: An event that repeats an equal one within this time
                  is a doubled trigger., minimum: 0, type: number}
              exclusions:
                anyOf:
                - {type: string}
                - {type: 'null'}
                default: null
                description: The path of an edited copy of exclusions.tsv. Its rows take the place of
                  the detectors'.
              also_detect: {default: false, description: Leave out what the detectors find as well as
                  the rows of `exclusions`., type: boolean}
            title: Screen
            type: object
        prepare:
          additionalProperties: false
          description: '[Preparation](../docs/preparation.md) explains these. They mean the same in every
            study. Each

            may also stand in `params`, where it can be swept.'
          properties:
            reference:
              anyOf:
              - enum: [recorded, average, laplacian, bipolar]
                type: string
              - items: {type: string}
                minLength: 1
                type: array
              default: recorded
              description: '`recorded`, `average`, `laplacian`, `bipolar`, or a list of the channels whose
                mean is the reference. In `ecog_activation` the default is `average`.'
            reference_electrode:
              anyOf:
              - {type: string}
              - {type: 'null'}
              default: null
              description: The electrode that the file was recorded against, and which is therefore absent
                or flat. It counts as 0 V.
            ica: {default: false, description: 'Decompose the channels by ICA and list the components,
                even if none is to be removed.', type: boolean}
            ica_exclude:
              default: []
              description: ICA components to remove, counted from 0. An `ica_exclude` column in the sheet
                sets them per recording.
              items: {minimum: 0, type: integer}
              type: array
          title: Prepare
          type: object
        params: {additionalProperties: true, description: Settings of the method. The defaults are the
            paper's., type: object}
        covariates:
          default: []
          description: Columns of the sheet that the comparisons allow for, as in `[age, sex]`. It may
            also stand in `params`, to be swept.
          items: {type: string}
          type: array
        scores:
          default: []
          description: Numeric columns of the sheet to set the measures against. It may also stand in
            `params`.
          items: {type: string}
          type: array
        sweep: {additionalProperties: true, description: 'Lists of values for some `params`, as in `{threshold:
            [4, 6, 8]}`. The claims are judged under every combination.', type: object}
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
                    and the defaults of `conditions`, `selection`, `fmax_hz` and `max_sfreq_hz`. `continuous`
                    has the settings of [your own experiment](#beta_events-your-own-experiment-params).
                  enum: [human_detection, mouse_detection, human_attention, continuous]
                  type: string
                conditions:
                  anyOf:
                  - default: [hit, miss]
                    description: The trial types to code as label 1 and label 0 (`attend_in`, `attend_out`
                      for attention). If neither occurs, 1/0, true/false and yes/no serve. One-sided tests
                      ask whether beta is lower on the first.
                    maxItems: 2
                    minItems: 2
                    prefixItems:
                    - {type: string}
                    - {type: string}
                    type: array
                  - anyOf:
                    - items: {type: string}
                      minLength: 1
                      type: array
                    - {type: 'null'}
                    default: null
                    description: The trial types to analyse. By default every one that has a duration.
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
                non_overlapping: {default: false, description: 'Count each unbroken stretch of time above
                    the threshold as one event, at its strongest maximum, as in the paper''s Figure 11.',
                  type: boolean}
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
                  description: The channel to analyse. Needed if a file has several. `C3-Cz` is a bipolar
                    derivation.
                max_sfreq_hz:
                  anyOf:
                  - anyOf:
                    - {exclusiveMinimum: 0, type: number}
                    - {type: 'null'}
                    default: null
                    description: Faster recordings are downsampled to this rate (1000 for the mouse task).
                  - anyOf:
                    - {exclusiveMinimum: 0, type: number}
                    - {type: 'null'}
                    default: null
                    description: Faster trials are downsampled to this rate. A continuous recording is
                      thinned by the largest whole factor that leaves this rate, which is then 250 unless
                      set; `null` keeps its own.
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
                n_trimmings: {default: 1000, description: 'Random draws for matching the conditions in
                    rate or timing, and for jittering events.', maximum: 10000000, minimum: 100, type: integer}
                n_bootstraps: {default: 10000, description: Resamples for each recording's interval of
                    detect probability., maximum: 10000000, minimum: 100, type: integer}
                n_permutations: {default: 10000, description: Shuffles for each permutation test., maximum: 10000000,
                  minimum: 100, type: integer}
                covariates:
                  default: []
                  description: Columns of the sheet that the [comparisons](../docs/comparisons.md) allow
                    for.
                  items: {type: string}
                  type: array
                scores:
                  default: []
                  description: Numeric columns of the sheet, such as a clinical score, to set the measures
                    against.
                  items: {type: string}
                  type: array
                example:
                  anyOf:
                  - {type: string}
                  - {type: 'null'}
                  default: null
                  description: The recording shown in figures of a single one. By default the first.
                reference:
                  anyOf:
                  - enum: [recorded, average, laplacian, bipolar]
                    type: string
                  - items: {type: string}
                    minLength: 1
                    type: array
                  default: recorded
                  description: '`recorded`, `average`, `laplacian`, `bipolar`, or a list of the channels
                    whose mean is the reference. In `ecog_activation` the default is `average`.'
                reference_electrode:
                  anyOf:
                  - {type: string}
                  - {type: 'null'}
                  default: null
                  description: The electrode that the file was recorded against, and which is therefore
                    absent or flat. It counts as 0 V.
                ica: {default: false, description: 'Decompose the channels by ICA and list the components,
                    even if none is to be removed.', type: boolean}
                ica_exclude:
                  default: []
                  description: ICA components to remove, counted from 0. An `ica_exclude` column in the
                    sheet sets them per recording.
                  items: {minimum: 0, type: integer}
                  type: array
                channels:
                  anyOf:
                  - {const: all, type: string}
                  - items: {type: string}
                    minLength: 1
                    type: array
                  default: all
                  description: '`all` for every channel of the brain, or a list. `C3-Cz` is a bipolar
                    derivation.'
                whole_recording: {default: false, description: 'Ignore the events, but for BAD spans.
                    This is automatic if no event has a duration.', type: boolean}
                around:
                  default: []
                  description: Trial types, such as a movement's, around whose onsets to give the rate.
                  items: {type: string}
                  type: array
                around_s:
                  default: [-2.0, 3.0]
                  description: The stretch around each of those.
                  maxItems: 2
                  minItems: 2
                  prefixItems:
                  - {type: number}
                  - {type: number}
                  type: array
                around_bin_s: {default: 0.25, description: The width of a bin in that stretch., maximum: 600,
                  minimum: 0.02, type: number}
                detector:
                  default: spectrogram
                  description: '`spectrogram` is the paper''s: maxima above `threshold` times the median.
                    `envelope` takes the stretches in which the band''s amplitude is above its `percentile`.'
                  enum: [spectrogram, envelope]
                  type: string
                percentile: {default: 75.0, description: The envelope's threshold., maximum: 99, minimum: 50,
                  type: number}
                min_duration_s: {default: 0.1, description: The time that the envelope must stay above
                    it., minimum: 0, type: number}
                threshold_scope:
                  default: subject
                  description: 'What a channel''s median or percentile is taken over: all of a subject''s
                    recordings and conditions, each recording, or each condition. The last two hide differences
                    in power.'
                  enum: [subject, recording, condition]
                  type: string
                baseline:
                  anyOf:
                  - {type: string}
                  - {type: 'null'}
                  default: null
                  description: Take it over this one of the subject's conditions, such as `rest`, and
                    apply it to all.
                surrogate_s: {default: 300.0, description: The seconds of noise with the same spectrum
                    that give each rate's chance level; 0 for none., maximum: 3600, minimum: 0, type: number}
              title: Params
              type: object
            simulate:
              additionalProperties: false
              properties:
                flaws:
                  additionalProperties: {exclusiveMinimum: 0, type: number}
                  default: {}
                  description: 'Flaws to plant in every recording, each with its size, as in `{pop: 30,
                    hum50: 2}`. [Screening](../docs/screening.md#simulated-flaws) lists them.'
                  propertyNames:
                    enum: [join, bad_span, nan, flat, zeros, saturation, jump, pop, movement, muscle,
                      noisy, noisy_at_times, bridge, copy, hum50, hum60, gain, double_triggers, double_spikes,
                      repeated]
                  type: object
                task:
                  default: human_detection
                  description: The paper's data set to imitate. It also sets `read` and `params` to suit.
                  enum: [human_detection, mouse_detection, human_attention, continuous]
                  type: string
                n_trials: {default: 240, description: 'Trials in a recording, before selection. The mouse
                    task keeps about a quarter.', maximum: 5000, minimum: 60, type: integer}
                bursts_per_s:
                  anyOf:
                  - {default: 1.2, description: The mean rate of bursts., exclusiveMinimum: 0, maximum: 5,
                    type: number}
                  - {default: 0.6, description: The rate of bursts under C3 in the controls. They stop
                      for a second after each movement., maximum: 3, minimum: 0, type: number}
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
                duration_s: {default: 180, description: The length of a recording., maximum: 7200, minimum: 30,
                  type: integer}
                patient_extra_per_s: {default: 0.8, description: How many more the patients have there.,
                  maximum: 3, minimum: 0, type: number}
                per_decade: {default: 0.2, description: 'The rate under P4 rises by this for each ten
                    years from the age of 35, in both groups.', maximum: 1, minimum: 0, type: number}
                n_per_group: {default: 7, description: Subjects in each of the two groups., maximum: 5000,
                  minimum: 1, type: integer}
              title: BetaSimulation
              type: object
      - if:
          properties:
            study: {const: ecog_activation}
        then:
          properties:
            params:
              additionalProperties: false
              properties:
                bands:
                  additionalProperties:
                    maxItems: 2
                    minItems: 2
                    prefixItems:
                    - {minimum: 0, type: number}
                    - {minimum: 0, type: number}
                    type: array
                  default:
                    lfb: [8.0, 32.0]
                    hfb: [76.0, 100.0]
                  description: Names and edges in Hz, both included. The paper's claims are about `lfb`
                    and `hfb`.
                  minProperties: 1
                  type: object
                normalize:
                  default: run
                  description: 'Where power is divided by its mean: in each run, so that a change of gain
                    between runs does no harm, or only over a subject''s pooled runs.'
                  enum: [run, pooled]
                  type: string
                course_s:
                  default: [-1.0, 4.0]
                  description: The stretch around each cue over which the time course of band power is
                    given.
                  maxItems: 2
                  minItems: 2
                  prefixItems:
                  - {type: number}
                  - {type: number}
                  type: array
                window_s:
                  default: [0.5, 2.0]
                  description: The stretch to analyse, in seconds from the start of a cue or of the rest
                    after it.
                  maxItems: 2
                  minItems: 2
                  prefixItems:
                  - {type: number}
                  - {type: number}
                  type: array
                rest:
                  default: [rest]
                  description: The trial types that mark rest. If there are none, rest starts where each
                    cue ends.
                  items: {type: string}
                  type: array
                cues:
                  anyOf:
                  - additionalProperties: {type: string}
                    type: object
                  - {type: 'null'}
                  default: null
                  description: 'The trial types to analyse, with the names to give them, as in `{T1: left_fist}`.
                    By default all but rest, as they are.'
                segment_s: {default: 0.25, description: The length of a segment in Welch's method., exclusiveMinimum: 0,
                  type: number}
                overlap_s: {default: 0.1, description: How much segments overlap., minimum: 0, type: number}
                electrodes:
                  anyOf:
                  - items: {type: string}
                    type: array
                  - {type: 'null'}
                  default: null
                  description: The channels to map. By default the ECoG ones, or else all that are not
                    named as EMG, EOG, ECG, a glove or a trigger.
                max_amplitude_ratio:
                  anyOf:
                  - {exclusiveMinimum: 1, type: number}
                  - {type: 'null'}
                  default: 5.0
                  description: A channel this many times larger than the median one is bad. `null` keeps
                    it. `screen.noisy_ratio` overrides it.
                emg:
                  anyOf:
                  - items: {type: string}
                    maxLength: 2
                    type: array
                  - {type: 'null'}
                  default: null
                  description: 'The EMG that shows movement: two channels to subtract, or one. By default
                    those with EMG in their name; `[]` for none.'
                glove:
                  anyOf:
                  - {type: string}
                  - {type: 'null'}
                  default: null
                  description: A channel of finger position, in place of the EMG. By default one with
                    `glove` in its name.
                line_hz: {default: 60.0, description: 'The mains frequency, which is notched out of the
                    EMG with its next two harmonics.', minimum: 10, type: number}
                n_reshuffles: {default: 1000000, description: 'Reshuffles of the electrodes, for each
                    overlap.', maximum: 10000000, minimum: 100, type: integer}
                n_surrogates: {default: 10000, description: 'Smooth surrogate maps, for each overlap.',
                  maximum: 10000000, minimum: 100, type: integer}
                n_permutations: {default: 100000, description: 'Permutations for the test of one band''s
                    ratios against the other''s, and for any comparison.', maximum: 10000000, minimum: 100,
                  type: integer}
                covariates:
                  default: []
                  description: Columns of the sheet that the [comparisons](../docs/comparisons.md) allow
                    for.
                  items: {type: string}
                  type: array
                scores:
                  default: []
                  description: Numeric columns of the sheet, such as a clinical score, to set the measures
                    against.
                  items: {type: string}
                  type: array
                map_subjects:
                  anyOf:
                  - items: {type: string}
                    type: array
                  - {type: 'null'}
                  default: null
                  description: The subjects whose maps are drawn. By default the first eight.
                example:
                  anyOf:
                  - {type: string}
                  - {type: 'null'}
                  default: null
                  description: The recording shown in figures of a single one. By default the first.
                reference:
                  anyOf:
                  - enum: [recorded, average, laplacian, bipolar]
                    type: string
                  - items: {type: string}
                    minLength: 1
                    type: array
                  default: average
                  description: The paper's is the common average.
                reference_electrode:
                  anyOf:
                  - {type: string}
                  - {type: 'null'}
                  default: null
                  description: The electrode that the file was recorded against, and which is therefore
                    absent or flat. It counts as 0 V.
                ica: {default: false, description: 'Decompose the channels by ICA and list the components,
                    even if none is to be removed.', type: boolean}
                ica_exclude:
                  default: []
                  description: ICA components to remove, counted from 0. An `ica_exclude` column in the
                    sheet sets them per recording.
                  items: {minimum: 0, type: integer}
                  type: array
              title: Params
              type: object
            simulate:
              additionalProperties: false
              properties:
                flaws:
                  additionalProperties: {exclusiveMinimum: 0, type: number}
                  default: {}
                  description: 'Flaws to plant in every recording, each with its size, as in `{pop: 30,
                    hum50: 2}`. [Screening](../docs/screening.md#simulated-flaws) lists them.'
                  propertyNames:
                    enum: [join, bad_span, nan, flat, zeros, saturation, jump, pop, movement, muscle,
                      noisy, noisy_at_times, bridge, copy, hum50, hum60, gain, double_triggers, double_spikes,
                      repeated]
                  type: object
                n_cues: {default: 20, description: 'Cues of each movement in a run, and targets of each
                    kind. The paper has 30.', maximum: 300, minimum: 5, type: integer}
                high_increase: {default: 2.0, description: 'Movement''s rise in power above 50 Hz at its
                    focus, as a multiple of rest.', minimum: 0, type: number}
                low_decrease: {default: 0.6, description: 'The share of the power at 8–32 Hz that movement
                    removes, over a broad area.', maximum: 0.9, minimum: 0, type: number}
                imagery_high: {default: 0.25, description: 'Imagery''s change in the high band, over movement''s.',
                  maximum: 1, minimum: 0, type: number}
                imagery_low: {default: 0.5, description: The same in the low band., maximum: 1, minimum: 0,
                  type: number}
                learned: {default: 2.0, description: 'The last feedback run''s change over movement''s,
                    as far as power can fall. The first run''s is imagery''s.', maximum: 5, minimum: 0,
                  type: number}
                line_uv: {default: 30.0, description: The amplitude of 60 Hz on the electrodes., minimum: 0,
                  type: number}
                n_subjects: {default: 8, description: 'Each has a run of movement and one of imagery,
                    on a 4 × 8 grid.', maximum: 1000, minimum: 1, type: integer}
                n_with_feedback: {default: 3, description: How many of them also have three feedback runs.,
                  maximum: 1000, minimum: 0, type: integer}
              title: EcogSimulation
              type: object
      - if:
          properties:
            study: {const: eeg_coherence}
        then:
          properties:
            params:
              additionalProperties: false
              properties:
                pairs:
                  anyOf:
                  - items: {type: string}
                    minItems: 1
                    type: array
                  - {type: string}
                  default: coga
                  description: A list such as `[F4-C4--F3-C3]`, the path of a table with `pair` and `class`
                    columns, `coga` for our 28 pairs, or `all` for every pair of `derivations`. `F4--F3`
                    is a monopolar pair.
                derivations: {default: coga, description: 'The path of a table with `derivation`, `orientation`
                    and `origin` columns, or `coga`.', type: string}
                bands:
                  additionalProperties:
                    maxItems: 2
                    minItems: 2
                    prefixItems:
                    - {minimum: 0, type: number}
                    - {minimum: 0, type: number}
                    type: array
                  default:
                    low_theta: [3.0, 5.0]
                    high_theta: [5.0, 7.0]
                  description: Names and edges in Hz. A band is the mean over the bins with low ≤ f <
                    high.
                  minProperties: 1
                  type: object
                electrode_labels:
                  additionalProperties: {type: string}
                  default: {}
                  description: 'Labels for electrodes that cannot be matched by name, as in `{Fp1: E22}`.
                    Not with `channels`.'
                  type: object
                eog:
                  anyOf:
                  - items: {type: string}
                    type: array
                  - {type: 'null'}
                  default: null
                  description: The EOG channels. By default those typed or named as EOG; `[]` turns the
                    correction off.
                start_s: {default: 0.0, description: Where the analysed interval starts., minimum: 0,
                  type: number}
                duration_s:
                  anyOf:
                  - {exclusiveMinimum: 0, type: number}
                  - {type: 'null'}
                  default: 256.0
                  description: Its length, or `null` for all the rest. A shorter recording is used to
                    its end.
                trial_type:
                  anyOf:
                  - {type: string}
                  - {type: 'null'}
                  default: null
                  description: Use only the spans with this label, and count `start_s` from the first.
                    A `trial_type` column in the sheet sets it per recording. In a file of epochs it picks
                    the trials.
                window_s:
                  anyOf:
                  - maxItems: 2
                    minItems: 2
                    prefixItems:
                    - {type: number}
                    - {type: number}
                    type: array
                  - {type: 'null'}
                  default: null
                  description: In a file of epochs, the part of each trial to use, in seconds from its
                    event. It takes the place of `start_s` and `duration_s`.
                flat_s: {default: 0.2, description: A channel that holds one value this long is flat there.
                    `screen.flat_s` overrides it., exclusiveMinimum: 0, type: number}
                max_dead_share: {default: 0.2, description: 'An electrode that is flat or NaN in more
                    than this share of the epochs is bad, and its pairs are missing. Below it, its pairs
                    lose those epochs.', exclusiveMaximum: 1, minimum: 0, type: number}
                epoch_s: {default: 2.0, description: The length of an epoch. Bins are 1 / `epoch_s` Hz
                    apart., exclusiveMinimum: 0, maximum: 60, type: number}
                step_s: {default: 1.0, description: 'The time between the starts of epochs. Unless set,
                    half of `epoch_s`.', exclusiveMinimum: 0, maximum: 60, type: number}
                wavelet_levels:
                  anyOf:
                  - maxItems: 2
                    minItems: 2
                    prefixItems:
                    - {maximum: 10, minimum: 1, type: integer}
                    - {maximum: 10, minimum: 1, type: integer}
                    type: array
                  - {type: 'null'}
                  default: [3, 6]
                  description: The detail levels that the filter keeps, or `null` for no filter. Level
                    k is 128/2^k to 256/2^k Hz. Unless set, they widen to take in every band.
                n_permutations: {default: 10000, description: Shuffles for each permutation test., maximum: 10000000,
                  minimum: 100, type: integer}
                covariates:
                  default: []
                  description: Columns of the sheet that the [comparisons](../docs/comparisons.md) allow
                    for.
                  items: {type: string}
                  type: array
                scores:
                  default: []
                  description: Numeric columns of the sheet, such as a clinical score, to set the measures
                    against.
                  items: {type: string}
                  type: array
                compared:
                  default: debiased_coherence
                  description: The column of coherence.tsv that is compared over subjects.
                  enum: [debiased_coherence, debiased_wpli]
                  type: string
                reference:
                  anyOf:
                  - enum: [recorded, average, laplacian, bipolar]
                    type: string
                  - items: {type: string}
                    minLength: 1
                    type: array
                  default: recorded
                  description: '`recorded`, `average`, `laplacian`, `bipolar`, or a list of the channels
                    whose mean is the reference. In `ecog_activation` the default is `average`.'
                reference_electrode:
                  anyOf:
                  - {type: string}
                  - {type: 'null'}
                  default: null
                  description: The electrode that the file was recorded against, and which is therefore
                    absent or flat. It counts as 0 V.
                ica: {default: false, description: 'Decompose the channels by ICA and list the components,
                    even if none is to be removed.', type: boolean}
                ica_exclude:
                  default: []
                  description: ICA components to remove, counted from 0. An `ica_exclude` column in the
                    sheet sets them per recording.
                  items: {minimum: 0, type: integer}
                  type: array
                example:
                  anyOf:
                  - {type: string}
                  - {type: 'null'}
                  default: null
                  description: The recording shown in figures of a single one. By default the first.
                channels:
                  anyOf:
                  - {const: all, type: string}
                  - items: {type: string}
                    minLength: 1
                    type: array
                  default: all
                  description: '`all` for every EEG channel, or a list. `F3-C3` is a bipolar derivation.'
              title: Params
              type: object
            simulate:
              additionalProperties: false
              properties:
                flaws:
                  additionalProperties: {exclusiveMinimum: 0, type: number}
                  default: {}
                  description: 'Flaws to plant in every recording, each with its size, as in `{pop: 30,
                    hum50: 2}`. [Screening](../docs/screening.md#simulated-flaws) lists them.'
                  propertyNames:
                    enum: [join, bad_span, nan, flat, zeros, saturation, jump, pop, movement, muscle,
                      noisy, noisy_at_times, bridge, copy, hum50, hum60, gain, double_triggers, double_spikes,
                      repeated]
                  type: object
                duration_s: {default: 256, description: The length of a recording., maximum: 7200, minimum: 20,
                  type: integer}
                control_coherence: {default: 0.3, description: 'Squared coherence of the theta sources
                    under F3 and F4, in the control group.', maximum: 0.99, minimum: 0, type: number}
                case_coherence: {default: 0.55, description: The same in the case group., maximum: 0.99,
                  minimum: 0, type: number}
                subject_sd: {default: 0.05, description: How much that coherence varies between subjects.,
                  maximum: 0.3, minimum: 0, type: number}
                reference_uv: {default: 10.0, description: 'The noise that the common reference adds to
                    every electrode, in µV/√Hz at 1 Hz. The background under each electrode has 6.', minimum: 0,
                  type: number}
                blinks_per_min: {default: 12.0, description: The rate of blinks., maximum: 60, minimum: 0,
                  type: number}
                saccades_per_min: {default: 10.0, description: The rate of horizontal saccades., maximum: 120,
                  minimum: 0, type: number}
                n_per_group: {default: 8, description: Subjects in each of the two groups., maximum: 5000,
                  minimum: 1, type: integer}
              title: EegSimulation
              type: object
      - if:
          properties:
            study: {const: emg_coherence}
        then:
          properties:
            params:
              additionalProperties: false
              properties:
                emg_is_envelope: {default: false, description: 'Skip the high-pass and the rectification,
                    for an envelope or any other slow signal.', type: boolean}
                rectify: {default: true, description: 'Rectify the EMG after its high-pass. If false,
                    that high-pass is off unless it is set.', type: boolean}
                emg_highpass_hz:
                  anyOf:
                  - {exclusiveMinimum: 0, type: number}
                  - {type: 'null'}
                  default: 200.0
                  description: The high-pass before rectifying, or `null` for none.
                lfp_highpass_hz:
                  anyOf:
                  - {exclusiveMinimum: 0, type: number}
                  - {type: 'null'}
                  default: 1.0
                  description: The LFP's single-pole high-pass, applied both ways, or `null` for none.
                lowpass_hz:
                  anyOf:
                  - {exclusiveMinimum: 0, type: number}
                  - {type: 'null'}
                  default: 100.0
                  description: The low-pass of both signals, or `null` for none. They are then subsampled
                    to at least 2.5 times this, and spectra end here.
                emg:
                  anyOf:
                  - items: {type: string}
                    maxLength: 2
                    minLength: 1
                    type: array
                  - {type: 'null'}
                  default: null
                  description: Two channels to subtract, or one. By default those with EMG in their name.
                lfp:
                  anyOf:
                  - items: {type: string}
                    maxLength: 2
                    minLength: 1
                    type: array
                  - {type: 'null'}
                  default: null
                  description: Two channels to subtract, or one. By default those with LFP in their name.
                conditions:
                  anyOf:
                  - items: {type: string}
                    minLength: 1
                    type: array
                  - {type: 'null'}
                  default: null
                  description: The trial types to analyse. By default every one that has a duration.
                whole_recording: {default: false, description: 'Ignore the events, but for BAD spans.
                    This is automatic if no event has a duration.', type: boolean}
                epoch_s: {default: 1.0, description: The length of an epoch. Epochs do not overlap., exclusiveMinimum: 0,
                  maximum: 600, type: number}
                coherence_band_hz:
                  default: [5.0, 45.0]
                  description: The band for the largest coherence, the delay and the broadband LFP power.
                  maxItems: 2
                  minItems: 2
                  prefixItems:
                  - {minimum: 0, type: number}
                  - {minimum: 0, type: number}
                  type: array
                n_tapers: {default: 5, description: Slepian tapers. The half-bandwidth is (`n_tapers`
                    + 1) / (2 `epoch_s`) Hz., maximum: 99, minimum: 1, type: integer}
                pad_factor:
                  anyOf:
                  - {default: 4, description: Epochs are padded to this many times their length., maximum: 64,
                    minimum: 4, type: integer}
                  - {default: 1, description: Epochs are padded to this many times their length., maximum: 64,
                    minimum: 1, type: integer}
                alpha:
                  anyOf:
                  - {default: 0.05, description: The chance that unrelated signals exceed the significance
                      level at one frequency., exclusiveMaximum: 1, exclusiveMinimum: 0, type: number}
                  - {default: 0.05, description: 'The chance that unrelated signals exceed the corrected
                      level anywhere in a recording''s condition: on any pair, at any frequency of `coherence_band_hz`.',
                    exclusiveMaximum: 1, exclusiveMinimum: 0, type: number}
                movement_band_hz:
                  anyOf:
                  - default: [5.0, 15.0]
                    description: Where to look for the movement's peak in the spectrum of the EMG envelope.
                    maxItems: 2
                    minItems: 2
                    prefixItems:
                    - {minimum: 0, type: number}
                    - {minimum: 0, type: number}
                    type: array
                  - anyOf:
                    - maxItems: 2
                      minItems: 2
                      prefixItems:
                      - {minimum: 0, type: number}
                      - {minimum: 0, type: number}
                      type: array
                    - {type: 'null'}
                    default: null
                    description: If set, peaks.tsv is at the peak of the EMG's power in this band, as
                      in the paper. By default it is at the largest coherence.
                longest_delay_s: {default: 0.1, description: 'The longest delay, either way, that is looked
                    for.', exclusiveMinimum: 0, maximum: 1, type: number}
                n_permutations: {default: 10000, description: Shuffles for each permutation test., maximum: 10000000,
                  minimum: 100, type: integer}
                rewarded:
                  default: []
                  description: The conditions in which the paper's claim expects more locking. They are
                    set against all others.
                  items: {type: string}
                  type: array
                covariates:
                  default: []
                  description: Columns of the sheet that the [comparisons](../docs/comparisons.md) allow
                    for.
                  items: {type: string}
                  type: array
                scores:
                  default: []
                  description: Numeric columns of the sheet, such as a clinical score, to set the measures
                    against.
                  items: {type: string}
                  type: array
                example:
                  anyOf:
                  - {type: string}
                  - {type: 'null'}
                  default: null
                  description: The recording shown in figures of a single one. By default the first.
                reference:
                  anyOf:
                  - enum: [recorded, average, laplacian, bipolar]
                    type: string
                  - items: {type: string}
                    minLength: 1
                    type: array
                  default: recorded
                  description: '`recorded`, `average`, `laplacian`, `bipolar`, or a list of the channels
                    whose mean is the reference. In `ecog_activation` the default is `average`.'
                reference_electrode:
                  anyOf:
                  - {type: string}
                  - {type: 'null'}
                  default: null
                  description: The electrode that the file was recorded against, and which is therefore
                    absent or flat. It counts as 0 V.
                ica: {default: false, description: 'Decompose the channels by ICA and list the components,
                    even if none is to be removed.', type: boolean}
                ica_exclude:
                  default: []
                  description: ICA components to remove, counted from 0. An `ica_exclude` column in the
                    sheet sets them per recording.
                  items: {minimum: 0, type: integer}
                  type: array
                lfp_channels:
                  anyOf:
                  - {const: all, type: string}
                  - items: {type: string}
                    minLength: 1
                    type: array
                  default: all
                  description: 'The cortical channels: `all`, or a list. `C3-Cz` is a bipolar derivation.'
                emg_channels:
                  anyOf:
                  - {const: all, type: string}
                  - items: {type: string}
                    minLength: 1
                    type: array
                  default: all
                  description: The muscles, likewise. `all` takes the channels that are typed or named
                    as EMG.
                n_surrogates: {default: 2000, description: Draws for that level., maximum: 10000000, minimum: 100,
                  type: integer}
              title: Params
              type: object
            simulate:
              additionalProperties: false
              properties:
                flaws:
                  additionalProperties: {exclusiveMinimum: 0, type: number}
                  default: {}
                  description: 'Flaws to plant in every recording, each with its size, as in `{pop: 30,
                    hum50: 2}`. [Screening](../docs/screening.md#simulated-flaws) lists them.'
                  propertyNames:
                    enum: [join, bad_span, nan, flat, zeros, saturation, jump, pop, movement, muscle,
                      noisy, noisy_at_times, bridge, copy, hum50, hum60, gain, double_triggers, double_spikes,
                      repeated]
                  type: object
                sfreq: {default: 25000, description: The sampling rate in Hz., maximum: 50000, minimum: 5000,
                  type: integer}
                n_blocks:
                  anyOf:
                  - {default: 10, description: 'A block is a bout of whisking in each condition: 8 s with
                      no reward, then 5 s and 4 s.', maximum: 100, minimum: 1, type: integer}
                  - {default: 5, description: A block is 10 s of movement and 10 s of a steady hold.,
                    maximum: 200, minimum: 1, type: integer}
                whisking_hz: {default: 9.0, description: The mean whisking frequency., maximum: 14, minimum: 6,
                  type: number}
                baseline_magnitude: {default: 0.15, description: '|C| at the whisking frequency with no
                    reward.', maximum: 0.9, minimum: 0, type: number}
                rewarded_magnitude: {default: 0.45, description: The same in the two rewarded conditions.
                    The LFP's power is equal in all three., maximum: 0.9, minimum: 0, type: number}
                delay_s: {default: 0.015, description: How long the LFP comes after the EMG., maximum: 0.04,
                  minimum: -0.04, type: number}
                common_mode_uv: {default: 200.0, description: 'Mains hum, and a movement artefact locked
                    to whisking, on all four electrodes.', minimum: 0, type: number}
                n_recordings:
                  anyOf:
                  - {default: 4, description: Animals., maximum: 10000, minimum: 1, type: integer}
                  - {default: 4, description: Subjects., maximum: 10000, minimum: 1, type: integer}
                hold_magnitude: {default: 0.4, description: '|C| at 21 Hz between the rhythm under C3
                    and the right hand''s drive, during the hold. There is none during movement, or with
                    the left hand.', maximum: 0.6, minimum: 0, type: number}
              title: EmgSimulation
              type: object
      - if:
          properties:
            study: {const: phase_coding}
        then:
          properties:
            params:
              additionalProperties: false
              properties:
                trial_s:
                  default: [-1.0, 3.5]
                  description: The stretch to analyse, in seconds from the first object.
                  maxItems: 2
                  minItems: 2
                  prefixItems:
                  - {type: number}
                  - {type: number}
                  type: array
                baseline_s:
                  default: [-1.0, 0.0]
                  description: The stretch against which power is given as a change.
                  maxItems: 2
                  minItems: 2
                  prefixItems:
                  - {type: number}
                  - {type: number}
                  type: array
                delay_s:
                  default: [2.0, 3.0]
                  description: The memory delay. Phase-dependent coding is measured in each half of it.
                  maxItems: 2
                  minItems: 2
                  prefixItems:
                  - {type: number}
                  - {type: number}
                  type: array
                objects_s:
                  default:
                  - [0.0, 0.5]
                  - [1.5, 2.0]
                  description: When the objects are shown. It only shades the figures.
                  items:
                    maxItems: 2
                    minItems: 2
                    prefixItems:
                    - {type: number}
                    - {type: number}
                    type: array
                  type: array
                slow_hz: {default: 3.0, description: 'The slow rhythm, whose phase the fast one''s amplitude
                    may follow.', minimum: 2, type: number}
                fast_hz: {default: 32.0, description: The fast rhythm., exclusiveMinimum: 0, type: number}
                fmax_hz:
                  anyOf:
                  - {default: 162.0, description: 'The spectra run from 2 Hz to this, in sixths of an
                      octave.', maximum: 400, minimum: 16, type: number}
                  - {default: 128.0, description: It ends here., maximum: 1000, type: number}
                cycles:
                  anyOf:
                  - {default: 2.0, description: 'The kernel''s length. Two cycles resolve about an octave,
                      and more blur time instead.', maximum: 20, minimum: 2, type: number}
                  - {default: 7.0, description: The kernel's length. Its response falls to half at 1/`cycles`
                      of its frequency either way., maximum: 20, minimum: 2, type: number}
                transfer_function:
                  anyOf:
                  - {type: string}
                  - {type: 'null'}
                  default: null
                  description: The path of a table with the recording system's `freq_hz`, `gain` and `phase_rad`.
                    The LFP is divided by it.
                filter_hz:
                  anyOf:
                  - maxItems: 2
                    minItems: 2
                    prefixItems:
                    - {minimum: 0, type: number}
                    - {minimum: 0, type: number}
                    type: array
                  - {type: 'null'}
                  default: [1.0, 250.0]
                  description: The LFP's band-pass, or `null` for none.
                max_sfreq_hz: {default: 1000.0, description: A faster LFP is downsampled to this rate.,
                  minimum: 100, type: number}
                distance_mm: {default: 1.0, description: 'Spikes are paired with the LFP of an electrode
                    this far away, within 25%. 0 is their own.', minimum: 0, type: number}
                pairs:
                  additionalProperties: {type: string}
                  default: {}
                  description: 'Each spiking electrode''s LFP electrode, as in `{e1: e2}`, in place of
                    `distance_mm`.'
                  type: object
                pool_units:
                  anyOf:
                  - {default: true, description: Whether an electrode's sorted units count as one., type: boolean}
                  - {default: false, description: Whether an electrode's sorted units count as one., type: boolean}
                bridge_ms:
                  anyOf:
                  - maxItems: 2
                    minItems: 2
                    prefixItems:
                    - {type: number}
                    - {type: number}
                    type: array
                  - {type: 'null'}
                  default: null
                  description: Bridge an electrode's LFP over this stretch around each of its own spikes,
                    as in `[-2, 6]`, so that less of their waveform leaks into it. An electrode with no
                    channel of its name counts as the one that `pairs` gives it.
                min_trials: {default: 200, description: 'The correct trials that a site needs, between
                    its first spike and its last.', minimum: 10, type: integer}
                min_rate_hz: {default: 2.0, description: The firing rate that it needs in the delay.,
                  minimum: 0, type: number}
                far_distance_mm: {default: 3.0, description: The distance for the control of spatial specificity.,
                  exclusiveMinimum: 0, type: number}
                n_bins: {default: 12, description: Phase bins., maximum: 36, minimum: 6, type: integer}
                information_p: {default: 0.01, description: Coding is measured on sites whose rate in
                    the delay tells of every object at this p. 1 takes all sites., exclusiveMinimum: 0,
                  maximum: 1, type: number}
                chance: {default: 0.08333333333333333, description: The share of trials that guessing
                    gets right., exclusiveMaximum: 1, exclusiveMinimum: 0, type: number}
                n_rate_permutations: {default: 1000, description: 'Shuffles of the objects, for each site''s
                    information in firing rates.', maximum: 10000000, minimum: 100, type: integer}
                n_replacements: {default: 100, description: Draws of the correct trials that error trials
                    replace., maximum: 10000, minimum: 10, type: integer}
                n_bootstraps: {default: 1000, description: 'Resamples of the sites, for standard errors.',
                  maximum: 10000000, minimum: 100, type: integer}
                n_permutations: {default: 10000, description: Shuffles for each permutation test., maximum: 10000000,
                  minimum: 100, type: integer}
                covariates:
                  default: []
                  description: Columns of the sheet that the [comparisons](../docs/comparisons.md) allow
                    for.
                  items: {type: string}
                  type: array
                scores:
                  default: []
                  description: Numeric columns of the sheet, such as a clinical score, to set the measures
                    against.
                  items: {type: string}
                  type: array
                reference:
                  anyOf:
                  - enum: [recorded, average, laplacian, bipolar]
                    type: string
                  - items: {type: string}
                    minLength: 1
                    type: array
                  default: recorded
                  description: '`recorded`, `average`, `laplacian`, `bipolar`, or a list of the channels
                    whose mean is the reference. In `ecog_activation` the default is `average`.'
                reference_electrode:
                  anyOf:
                  - {type: string}
                  - {type: 'null'}
                  default: null
                  description: The electrode that the file was recorded against, and which is therefore
                    absent or flat. It counts as 0 V.
                ica: {default: false, description: 'Decompose the channels by ICA and list the components,
                    even if none is to be removed.', type: boolean}
                ica_exclude:
                  default: []
                  description: ICA components to remove, counted from 0. An `ica_exclude` column in the
                    sheet sets them per recording.
                  items: {minimum: 0, type: integer}
                  type: array
                task: {const: continuous, default: continuous, description: It analyses labelled spans
                    or the whole file. Leave it out for the paper's trials., type: string}
                conditions:
                  anyOf:
                  - items: {type: string}
                    minLength: 1
                    type: array
                  - {type: 'null'}
                  default: null
                  description: The trial types to analyse. By default every one that has a duration.
                whole_recording: {default: false, description: 'Ignore the events, but for BAD spans.
                    This is automatic if no event has a duration.', type: boolean}
                lfp_channels:
                  default: []
                  description: Set every unit against each of these, in place of `pairs` and `distance_mm`.
                    `e1-e2` is a bipolar derivation.
                  items: {type: string}
                  type: array
                coupling_channels:
                  anyOf:
                  - {const: all, type: string}
                  - items: {type: string}
                    minLength: 1
                    type: array
                  - {type: 'null'}
                  default: all
                  description: 'The channels that get a comodulogram: `all`, a list, or `null` for none.'
                fmin_hz: {default: 1.0, description: 'The spectrum of locking starts here, and rises in
                    sixths of an octave.', minimum: 0.1, type: number}
                phase_hz:
                  default: [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]
                  description: The comodulogram's slow frequencies.
                  items: {maximum: 2000, minimum: 0.5, type: number}
                  maxItems: 200
                  minItems: 1
                  type: array
                amplitude_hz:
                  default: [30, 40, 50, 60, 70, 80, 90, 100, 110, 120, 130, 140, 150, 160, 170]
                  description: Its fast ones.
                  items: {maximum: 2000, minimum: 0.5, type: number}
                  maxItems: 200
                  minItems: 1
                  type: array
                min_spikes: {default: 50, description: The spikes that a unit needs in a condition., minimum: 2,
                  type: integer}
                n_shifts: {default: 200, description: At least so many time shifts make each test. The
                    lowest p is about one over this., maximum: 5000, minimum: 20, type: integer}
                average_s: {default: 0.3, description: The spike-triggered average reaches this far either
                    way., maximum: 10, minimum: 0.01, type: number}
                example:
                  anyOf:
                  - {type: string}
                  - {type: 'null'}
                  default: null
                  description: The recording shown in figures of a single one. By default the first.
              title: Params
              type: object
            simulate:
              additionalProperties: false
              properties:
                flaws:
                  additionalProperties: {exclusiveMinimum: 0, type: number}
                  default: {}
                  description: 'Flaws to plant in every recording, each with its size, as in `{pop: 30,
                    hum50: 2}`. [Screening](../docs/screening.md#simulated-flaws) lists them.'
                  propertyNames:
                    enum: [join, bad_span, nan, flat, zeros, saturation, jump, pop, movement, muscle,
                      noisy, noisy_at_times, bridge, copy, hum50, hum60, gain, double_triggers, double_spikes,
                      repeated]
                  type: object
                n_trials: {default: 500, description: 'Trials in a session, errors included.', maximum: 5000,
                  minimum: 24, type: integer}
                correct_share: {default: 0.63, description: The chance that a trial is correct., maximum: 1,
                  minimum: 0.1, type: number}
                rate_hz: {default: 12.0, description: A typical site's firing rate., exclusiveMinimum: 0,
                  maximum: 100, type: number}
                slow_uv: {default: 30.0, description: The 3 Hz rhythm's root mean square., minimum: 0,
                  type: number}
                fast_uv: {default: 20.0, description: The 32 Hz rhythm's., minimum: 0, type: number}
                evoked_uv: {default: 50.0, description: The size of the evoked potential., minimum: 0,
                  type: number}
                coupling: {default: 0.3, description: How deeply the 3 Hz phase modulates the 32 Hz amplitude.,
                  maximum: 1, minimum: 0, type: number}
                locking: {default: 0.12, description: How deeply each rhythm's phase modulates firing.,
                  maximum: 1, minimum: 0, type: number}
                tuning: {default: 0.4, description: The change in rate for a site's best and worst objects.
                    One site in four is not tuned., maximum: 0.5, minimum: 0, type: number}
                fast_coding: {default: 0.9, description: How deeply the 32 Hz phase modulates information.,
                  maximum: 1, minimum: 0, type: number}
                slow_coding: {default: 0.4, description: How deeply the 3 Hz phase does., maximum: 1,
                  minimum: 0, type: number}
                first_phase_deg: {default: 120.0, description: The 32 Hz phase at which the first object
                    is best encoded., maximum: 180, minimum: -180, type: number}
                order_deg: {default: 60.0, description: How much later the second object's is., maximum: 180,
                  minimum: -180, type: number}
                decay_mm:
                  anyOf:
                  - {exclusiveMinimum: 0, type: number}
                  - {type: 'null'}
                  default: 1.8
                  description: The distance over which the 32 Hz rhythm's correlation falls to 1/e, or
                    `null` for no decay. The 3 Hz rhythm reaches three times as far.
                error_loss: {default: 0.6, description: The share of the tuning that is lost on error
                    trials., maximum: 1, minimum: 0, type: number}
                n_sites: {default: 32, description: 'Spiking sites, in sessions of eight electrodes.',
                  maximum: 10000, minimum: 1, type: integer}
                duration_s: {default: 160, description: Rest and running alternate every 20 s. Units fire
                    three times as fast while running., maximum: 7200, minimum: 40, type: integer}
                plv: {default: 0.3, description: 'How strongly two units lock to theta, one at its peak
                    and one at its trough.', maximum: 0.5, minimum: 0, type: number}
                coupling_depth: {default: 0.6, description: 'How far one electrode''s 80 Hz amplitude
                    rises at the trough of theta, and falls at its peak.', maximum: 1, minimum: 0, type: number}
                task: {const: continuous, default: continuous, description: It chooses this simulator.,
                  type: string}
                n_recordings: {default: 6, description: Animals., maximum: 10000, minimum: 1, type: integer}
              title: PhaseSimulation
              type: object
    type: array
  calibration:
    additionalProperties: false
    properties:
      runs: {default: 75, description: Experiments under each null. One that gives many independent tests
          takes a share of them., maximum: 1000000, minimum: 1, type: integer}
      power_runs: {default: 200, description: Those for each point of a power curve., maximum: 1000000,
        minimum: 1, type: integer}
    title: Calibration
    type: object
required: [datasets]
title: Config
type: object
