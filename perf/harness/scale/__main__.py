"""Checks memory and answers on huge inputs, and what survives a kill."""

import sys

from harness import suite
from harness.scale import disturbed, huge

PARTS = {
    "kills": disturbed.kills,
    "limits": disturbed.limits,
    "memory": huge.beyond_memory,
    "terabyte": huge.terabyte,
    "rows": huge.many_rows,
}

if __name__ == "__main__":
    sys.exit(suite.main("scale", __doc__, PARTS))
