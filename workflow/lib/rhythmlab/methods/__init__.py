"""Estimators, from arrays to arrays. They know no file, config, paper or plot."""
