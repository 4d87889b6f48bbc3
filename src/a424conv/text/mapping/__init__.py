"""What a mapping in `records` is, and what it reads with."""
