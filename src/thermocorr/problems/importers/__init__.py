"""Models of other tools, as problem files."""
