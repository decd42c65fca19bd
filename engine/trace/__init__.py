"""The event stream: how it is written, stored, replayed, queried and put into words."""
