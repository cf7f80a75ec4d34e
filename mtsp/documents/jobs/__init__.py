"""Long work that belongs to a document."""
