"""What the tools ask about single records: their layout, their fields in words, and those that a model gives."""
