"""The JSON of helly and of qualreas."""
