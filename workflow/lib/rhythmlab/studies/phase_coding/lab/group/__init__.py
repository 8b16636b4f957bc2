"""What is done across recordings."""
