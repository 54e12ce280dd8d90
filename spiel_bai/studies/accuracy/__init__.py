"""How often bots choose a right move, against their budget."""
