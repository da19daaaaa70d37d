"""Identifiability, uncertainty and benchmark statistics: numbers in, numbers out."""
