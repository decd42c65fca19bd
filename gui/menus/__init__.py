"""One file for each menu: its commands, with their keys and icons."""
