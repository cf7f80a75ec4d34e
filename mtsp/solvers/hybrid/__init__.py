"""The solver for large problems and crews: ruin and recreate under annealing, with Lin-Kernighan."""
