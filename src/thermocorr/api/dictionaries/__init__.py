"""Problems and configs that are given as dictionaries, with DataFrames for their logs.

Each is turned into what its file would hold, so that one reader checks both, and a results folder can keep a copy.
Start with `source`. `values` converts Python's objects, `frames` writes a DataFrame, and `frame_time` finds its time.
"""
