"""The Operators page, and the player that it shares with the replay."""
