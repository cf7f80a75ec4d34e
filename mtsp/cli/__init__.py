"""The command line: one module a command. Each imports numba only when it runs, so --help is fast."""
