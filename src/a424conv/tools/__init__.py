"""One package or module for each command, holding all of it but its options and printing."""
