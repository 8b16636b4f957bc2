"""Published methods on brain rhythms, from recordings to figures, statistics and verdicts."""

__version__ = "0.1.0"
