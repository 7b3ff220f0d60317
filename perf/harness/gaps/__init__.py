"""Compares fits of data with gaps to those of the complete data."""
