"""Every pair of channels of a cap."""
