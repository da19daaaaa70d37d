"""One correlation, for a reader.

Start with `folder`, which writes the files, and `report`, the HTML page: `assessment` words its first screen, and
`case_charts` and `log_charts` pack what the browser draws. `terminal` prints `tables`. `display` and `plots` are for
notebooks.
"""
