"""What every layer may use, and what the command line needs before the model is loaded."""
