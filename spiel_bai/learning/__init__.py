"""Learnt values: training them on a game, their files, and those that are shipped."""
