"""A companion to the paper: what it claims, how each claim stands, and where to see it at work."""
