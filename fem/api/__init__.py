"""What users hold: the model, its results and the answers to their questions."""
