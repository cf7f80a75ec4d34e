"""Times, lines, streets and addresses from OpenStreetMap, by OSRM."""
