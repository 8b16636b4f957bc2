# The human detection data of Shin et al. (2017): all of its figures, and its printed numbers.
# It is downloaded unless $RHYTHMLAB_DATA/shin2017/ has it.
datasets:
  - name: shin2017
    study: beta_events
    public: shin2017
