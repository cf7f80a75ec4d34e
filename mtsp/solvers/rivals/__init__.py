"""The six algorithms that the paper compares CSA with, reconstructed. docs/rivals.md lists our choices."""
