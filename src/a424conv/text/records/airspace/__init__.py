"""Airspace of all kinds."""
