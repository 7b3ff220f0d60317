"""Inputs beyond memory, and runs that are disturbed."""
