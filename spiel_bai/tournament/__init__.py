"""Tournaments: schedule, play, store and count."""
