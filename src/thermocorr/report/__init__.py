"""Tables, plots and HTML, made from stored results alone."""
