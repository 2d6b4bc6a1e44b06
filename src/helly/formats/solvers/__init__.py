"""The networks of GQR and SparQ."""
