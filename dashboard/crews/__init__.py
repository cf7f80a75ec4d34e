"""The dispatcher's tools on the Solve page."""
