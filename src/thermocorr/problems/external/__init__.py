"""Another program, or a Python function, in place of the built-in solver."""
