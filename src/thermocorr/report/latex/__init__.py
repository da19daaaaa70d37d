"""Tables for pdflatex that fit the page of a plain article. Start with `layout`; `text` spells and measures a cell."""
