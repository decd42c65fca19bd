"""Places on a map: GPX, KML and GeoJSON."""
