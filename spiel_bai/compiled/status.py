"""How a compiled loop ends."""

PAUSED = 0
"""It has drawn the samples that it was asked for, and can go on."""
CONFIDENT = 1
SOLVED = 2
SPENT = 3
"""The next sample would cost more than is left."""
HALTED = 4
"""No sample could be drawn: the cap or the deadline is reached, or Python raised."""
