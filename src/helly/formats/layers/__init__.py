"""Map layers: GeoJSON, Shapefile and GeoPackage."""
