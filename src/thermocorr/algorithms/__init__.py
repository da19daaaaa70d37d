"""Correlation methods, one file a method or family, and their registry."""
