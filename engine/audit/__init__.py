"""How good a run's tour really is, and why it is no better. Nothing here feeds the algorithm."""
