"""The algorithm's inner loops: plain Python on numpy arrays, which `compiler` hands to numba.

A kernel allocates nothing, uses only integers, and returns often, since nothing can interrupt it.
"""
