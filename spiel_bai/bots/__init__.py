"""The pyspiel.Bot classes, and the registry that builds them from specs."""
