"""One file for each step of the paper. `solver` runs them in order."""
