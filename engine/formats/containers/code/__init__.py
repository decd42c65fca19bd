"""Tables pasted from programs and papers. They are parsed, and never evaluated."""
