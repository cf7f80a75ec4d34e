"""Searches that rule out a limit by trying all cases, for `prove`."""
