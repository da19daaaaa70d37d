"""One problem and its data: what the test can identify, a single fit, and how far to trust it."""
