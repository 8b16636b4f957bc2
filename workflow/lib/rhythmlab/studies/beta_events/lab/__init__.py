"""Bursts on many channels, in trials or in continuous recordings."""
