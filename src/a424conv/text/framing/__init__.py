"""What surrounds the records: encodings, line ends, the header, its CRC and file record numbers."""
