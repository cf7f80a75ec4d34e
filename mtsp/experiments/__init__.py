"""Many runs: a design, a pool to run it on, its results on disk, and their statistics."""
