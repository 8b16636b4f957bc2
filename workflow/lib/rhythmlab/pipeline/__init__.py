"""From a config to jobs, and the stages that every study shares."""
