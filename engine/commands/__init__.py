"""The commands of tourscope-cli. Each has `add_arguments` and `execute`, and is its own help."""

PROGRAM = "tourscope-cli"
