"""What the sheet and the order of trials say of independence, for every study."""
