"""The layers of an export, and the files that hold them."""
