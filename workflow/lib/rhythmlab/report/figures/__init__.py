"""Figures that belong to no one study."""
