"""From a user's files and values to plain tables, and from input errors back to lines."""
