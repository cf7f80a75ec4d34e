"""Files and named instances."""
