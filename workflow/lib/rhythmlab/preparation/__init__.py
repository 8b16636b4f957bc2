"""From a screened recording to the signals, spans, trials and epochs that an estimator is given."""
