"""Tools that work on the model alone."""
