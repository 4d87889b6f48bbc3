"""The fields of chapter 5 that many records share."""
