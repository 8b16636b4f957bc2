# It fetches the recordings of docs/tutorial.md into fetched/downloads/eegmat.
results: fetched
datasets:
  - name: eegmat
    study: eeg_coherence
    public: eegmat
