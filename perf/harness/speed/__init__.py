"""The speed suite. Each part prints its tables and states its targets."""
