"""The stages that are the same for every study. Each module has a `run(job)`."""
