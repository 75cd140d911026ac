"""CSV files: the one writer, the one reader, and results as tables."""
