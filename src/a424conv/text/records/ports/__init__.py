"""Airports and heliports, and what stands on them."""
