"""Traces on disk, and their exports."""
