"""A seeded population of whole bridges, each built in stages, aged and loaded to failure."""
