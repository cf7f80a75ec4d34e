"""A tab's work is kept in the store, and comes back by its address."""
