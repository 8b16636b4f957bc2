"""Measures how often the studies' tests, intervals and verdicts are wrong."""
