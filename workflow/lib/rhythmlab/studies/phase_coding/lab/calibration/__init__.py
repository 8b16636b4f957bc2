"""How often the tests reject."""
