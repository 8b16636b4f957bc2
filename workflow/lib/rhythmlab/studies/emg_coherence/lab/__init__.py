"""Every cortical channel against every muscle."""
