"""What the text of one cell can stand for."""
