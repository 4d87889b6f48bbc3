"""Joins files of either format and any supplement into one."""
