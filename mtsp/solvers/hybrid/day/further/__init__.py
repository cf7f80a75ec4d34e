"""A day's further rules: reloads, pickups, pairs, skills, several windows, breaks, limits, priorities."""
