"""Example matrices and icons, read through importlib.resources."""
