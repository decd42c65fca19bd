"""What the window knows and does, apart from any widget."""
