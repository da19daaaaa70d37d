"""Spacecraft thermal model correlation."""
