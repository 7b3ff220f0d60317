"""Faults planted in real data sets, and how well each detector finds them at its defaults."""
