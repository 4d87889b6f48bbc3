"""Navaids and waypoints."""
