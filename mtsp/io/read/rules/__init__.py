"""The rules of a crew as files give them: a team, times at the stops, and who serves which stop."""
