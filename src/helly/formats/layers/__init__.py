"""Map layers: GeoJSON, Shapefile and GeoPackage."""

# The first bytes of each.
SHAPEFILE = b"\x00\x00\x27\x0a"
GEOPACKAGE = b"SQLite format 3\x00"
