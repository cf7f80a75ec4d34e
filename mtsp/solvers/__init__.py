"""The solvers: a folder each, behind one interface and one registry."""
