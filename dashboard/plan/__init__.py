"""The dispatcher's page: stops, team, plan."""
