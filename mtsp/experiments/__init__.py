"""Many runs: a plan, a pool to run it on, its results on disk, and their statistics."""
