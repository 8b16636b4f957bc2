# Real public recordings. They are downloaded unless $RHYTHMLAB_DATA/<public name>/ has them.
datasets:
  - name: shin2017
    study: beta_events
    public: shin2017
  - name: eegmat
    study: eeg_coherence
    public: eegmat
  - name: misleep
    study: emg_coherence
    public: misleep
  - name: spynal
    study: phase_coding
    public: spynal
  - name: eegmmidb
    study: ecog_activation
    public: eegmmidb
