"""Spike-LFP synchrony and phase-dependent coding (Siegel, Warden & Miller 2009)."""
