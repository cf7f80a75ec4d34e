"""Yuan's Competitive Search Algorithm and its local search, reverse/move."""
