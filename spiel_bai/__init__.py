"""OpenSpiel bots that choose a move by best-arm identification."""

__version__ = "0.1.0"
