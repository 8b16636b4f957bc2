# Miller's own movement and imagery recordings: a download of 570 MB, unless it is at
# $RHYTHMLAB_DATA/miller2010/imagery_basic.zip. This is tested on files written in the archive's
# layout, and has not been run on the archive itself.
datasets:
  - name: miller2010
    study: ecog_activation
    public: miller2010
