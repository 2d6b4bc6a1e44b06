"""Linked data in OWL-Time and GeoSPARQL."""
