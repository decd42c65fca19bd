"""Costs, labels and coordinates, and the even symmetric matrix that the algorithm needs."""
