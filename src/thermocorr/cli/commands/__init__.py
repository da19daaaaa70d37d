"""A module per command, which names it in `COMMANDS`.

Each imports what it needs when it runs, so that `--help` and `list` are quick.
"""
