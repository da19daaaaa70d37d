"""Reading and writing files: text in any usual encoding, YAML with line numbers, atomic writes, safe CSV."""
