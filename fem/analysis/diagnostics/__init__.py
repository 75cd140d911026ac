"""Warnings about the state of an analysis."""
