"""Files to recordings and tables: the only place that knows a format."""
