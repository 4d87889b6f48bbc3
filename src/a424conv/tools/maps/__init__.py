"""The commands that show data on a map: export and plot."""
