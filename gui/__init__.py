"""The Tourscope window. It has no public Python API; `tourscope` starts it."""
