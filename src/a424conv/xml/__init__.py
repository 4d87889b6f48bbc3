"""The XML codec. It follows the model's declarations, and knows nothing of any one record type."""
