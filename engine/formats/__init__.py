"""Reading and writing files. Readers go by content, not by extension."""
