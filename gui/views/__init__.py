"""One file for each dock. Views share the session, and never import each other."""
