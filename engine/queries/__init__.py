"""Questions about a trace. Arguments count points from 0; answers are in the user's terms."""
