"""The codec for 132-column text."""
