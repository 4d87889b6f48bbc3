"""Landing minima as a table: shown, written, and taken into a conversion."""
