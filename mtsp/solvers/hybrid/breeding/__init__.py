"""Edge-assembly crossover, after Nagata and Kobayashi, for salesmen who are alike.

A member is one array: each route in turn, between two of the nodes that stand for the base.
"""
