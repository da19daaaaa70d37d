"""The comparison of a sweep's algorithms. Start with `report`.

`results` loads the runs. `standings` ranks the paper tier by success, `predictions` ranks the other tiers by prediction
error, and `tiers` holds both. `verdict` words the answers, and `tables`, `figures` and `terminal` show it all.
"""
