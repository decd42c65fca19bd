"""Tables inside nested lists and dicts, whether JSON or code spelled them."""
