"""Spike times from tables, arrays and sorters, on the clock of the samples."""
