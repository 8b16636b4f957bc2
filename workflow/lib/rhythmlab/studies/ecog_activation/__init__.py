"""Cortical activation by movement, imagery and feedback (Miller et al. 2010)."""
