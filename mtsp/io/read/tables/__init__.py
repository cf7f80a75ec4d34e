"""Tables of stops or of distances, however they were saved."""
