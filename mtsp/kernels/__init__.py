"""How kernels are compiled and cached, and the steps that all solvers share."""
