"""The exact optimum of a small problem under any rules, by dynamic programming over sets of stops."""
