"""Other solvers, set up for the shortest longest duration of a day from one depot."""
