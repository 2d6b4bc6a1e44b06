"""Python values: data frames, NetworkX graphs and geometries."""
