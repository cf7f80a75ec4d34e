"""The questions that end each lesson. The solvers' kernels find the right answers."""
