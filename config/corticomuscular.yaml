# Beta-band coherence between a human cap and muscles, on simulated data.
# For your own, replace `simulate` with `recordings: my_sheet.tsv`.
datasets:
  - name: grip
    study: emg_coherence
    simulate: {n_recordings: 8}
    params:
      lfp_channels: all            # or a list, in which C3-Cz is a derivation
      emg_channels: all            # the channels that are typed or named as EMG
      emg_highpass_hz: 10          # surface EMG; the default of 200 is for wire electrodes
      rectify: true
      coherence_band_hz: [15, 30]
      epoch_s: 1
      n_tapers: 5                  # smooths over 3 Hz either way
