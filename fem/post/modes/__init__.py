"""Natural frequencies and buckling loads, about the state in which a stage leaves a structure."""
