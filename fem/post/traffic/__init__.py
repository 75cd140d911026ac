"""Influence lines, envelopes of moving loads, and combinations."""
