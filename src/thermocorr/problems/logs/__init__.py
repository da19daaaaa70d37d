"""Test data from logger files: CSV, TSV and spreadsheets, as they come."""
