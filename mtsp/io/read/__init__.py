"""Problems from files: a module a format."""
