"""The model behind every learnt value, and how it learns. `learning` joins it to a game."""
