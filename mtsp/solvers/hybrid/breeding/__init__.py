"""Edge-assembly crossover, after Nagata and Kobayashi, for salesmen who are alike."""
