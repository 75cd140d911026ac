"""Studies: one model analysed many times with other values, and the table that results."""
