"""What is done to one recording."""
