"""The algorithm's inner loops: plain Python on numpy arrays, which `compiler` hands to numba.

A kernel allocates and raises nothing, and uses only integers. It returns often, since nothing can
interrupt it.
"""
