"""Plans: a problem with its source, settings and routes, as one file or kept in the store."""
