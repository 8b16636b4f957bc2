"""Simulated experiments that measure the tests' error rates."""
