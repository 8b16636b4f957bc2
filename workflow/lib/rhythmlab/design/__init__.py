"""What is independent of what, and the comparisons over subjects, for every study."""
