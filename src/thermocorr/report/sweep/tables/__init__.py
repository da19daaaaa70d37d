"""A sweep's tables. Start with `files`, which writes them; `data` holds the CSV files, and the rest are for reading."""
