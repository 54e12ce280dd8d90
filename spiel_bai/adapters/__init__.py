"""Everything that knows OpenSpiel's games and states."""
