"""One cross-section on its own: properties, moment-curvature and N-M interaction."""
