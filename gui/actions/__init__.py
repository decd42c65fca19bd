"""What the menus do that needs a dialog or a file."""
