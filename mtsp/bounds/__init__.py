"""Lower bounds on the longest route."""
