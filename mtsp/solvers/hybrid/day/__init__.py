"""The hybrid under loads, windows and shifts, where the routes that it tries may break them at a price."""
