"""What a user would run in place of rowsieve. Each is a process: python -m peers.NAME."""
