"""Races the Spark module against MLlib on one cached DataFrame."""

import sys

from harness import suite
from harness.spark import against_mllib

PARTS = {"dirty": against_mllib.dirty, "clean": against_mllib.clean}

if __name__ == "__main__":
    sys.exit(suite.main("spark", __doc__, PARTS))
