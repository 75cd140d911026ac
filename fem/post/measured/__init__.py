"""A measured curve beside the computed one."""
