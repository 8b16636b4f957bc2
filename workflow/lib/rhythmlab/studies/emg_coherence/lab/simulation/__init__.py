"""Recordings with planted effects, and how well they were recovered."""
