"""Maximises a discrete black box, with the tree search that the bots use."""
