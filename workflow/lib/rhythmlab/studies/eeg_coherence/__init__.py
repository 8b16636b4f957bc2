"""Bipolar coherence of resting EEG, by the COGA protocol."""
