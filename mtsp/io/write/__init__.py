"""Solutions as files: a module a format, each with its writer and its reader."""
