"""How a layout is declared and compiled."""
