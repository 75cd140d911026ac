"""Plots, the report, tables and files for other programs."""
