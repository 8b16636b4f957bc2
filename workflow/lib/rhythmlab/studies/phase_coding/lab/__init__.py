"""Locking and coupling in recordings that have no trials."""
