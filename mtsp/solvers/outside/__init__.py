"""Users' own solvers. Each run of one is a process of its own, whose routes are checked and measured here."""
