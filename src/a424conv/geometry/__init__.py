"""Where the things of the model lie, on the WGS 84 ellipsoid."""
