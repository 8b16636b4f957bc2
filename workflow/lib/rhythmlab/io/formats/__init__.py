"""A module per format of recording, and the pieces that formats share."""
