"""Text to model: the survey of a file, its supplement, and the reader that takes source notes."""
