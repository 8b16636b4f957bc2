"""The experiments that its tests and intervals face."""
