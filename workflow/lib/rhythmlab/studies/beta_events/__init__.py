"""Transient beta events and behaviour (Shin et al. 2017)."""
