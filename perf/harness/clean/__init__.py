"""Times `clean` against pyarrow."""
