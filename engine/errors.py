"""The one exception that users are meant to see."""


class InputError(ValueError):
    """A file, matrix or option cannot be used. The message names the cause."""
