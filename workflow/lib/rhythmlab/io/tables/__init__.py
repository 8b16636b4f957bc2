"""Sample sheets and side tables."""
