"""From atoms to concrete objects and back, on arrays."""
