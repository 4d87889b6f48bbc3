"""SIDs, STARs and approaches, with their minima and path points."""
