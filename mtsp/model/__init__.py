"""Problems, their rules, and solutions."""
