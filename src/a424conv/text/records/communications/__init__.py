"""Communications of ports and FIRs."""
