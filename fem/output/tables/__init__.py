"""The one table type, and the tables of results that every kind of output shows."""
