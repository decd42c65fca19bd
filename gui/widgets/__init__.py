"""Reusable widgets. They draw what they are handed, and know nothing of the session."""
