"""Multitaper coherence between muscle and cortex (Ganguly & Kleinfeld 2004)."""
