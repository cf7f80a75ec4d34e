"""The documents of the Experiments and Paper pages, whose jobs are many runs."""
