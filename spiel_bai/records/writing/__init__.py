"""Writes a record as a file."""
