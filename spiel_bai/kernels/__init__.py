"""The interface between searches and compiled games, and the pieces that games' kernels share."""
