"""One folder per paper. Each has a `study.py`, and none imports another."""
