"""The figures of five papers beside ours. Theirs are data files in `published`; ours are always computed."""
