"""What a user would run in place of rowsieve. Each peer is a whole process: python -m peers.NAME."""
