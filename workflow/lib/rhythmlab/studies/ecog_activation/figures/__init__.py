"""A module per figure, so that editing one redraws only that one."""
