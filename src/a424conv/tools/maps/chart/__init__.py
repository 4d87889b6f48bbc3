"""What a plot draws, and how."""
