"""From a recording to what can be used of it, and why not the rest. It sees no condition."""
