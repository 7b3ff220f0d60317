"""Whether `--memory` holds."""
