"""The canvas of circuits."""
