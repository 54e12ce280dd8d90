"""What all compiled code shares: decorators, machine instructions, random numbers."""
