"""Model to text: the writer, which applies source notes and reports losses, and the assembly of a file."""
