"""Maps of a few houses, with places in metres east and north of a point on the equator."""

from xml.sax.saxutils import quoteattr

DEGREES_A_METRE = 1 / 111_195


class SmallMap:
    def __init__(self, country=None):
        self._country, self._things = country, {"node": [], "way": [], "relation": []}

    def node(self, east, north, **tags):
        return self._add(
            "node", f'lat="{north * DEGREES_A_METRE:.7f}" lon="{east * DEGREES_A_METRE:.7f}"', "", tags
        )

    def house(self, street, number, east, north=0, **parts):
        parts = {"street": street, "housenumber": number, "country": self._country, **parts}
        return self.node(east, north, **{f"addr:{key}": value for key, value in parts.items()})

    def way(self, *points, **tags):
        """Through nodes, or through points that become nodes."""
        nodes = {point: point if point[0] == "node" else self.node(*point) for point in dict.fromkeys(points)}
        return self._add("way", "", "".join(f'<nd ref="{nodes[point][1]}"/>' for point in points), tags)

    def street(self, name, west, east, north=0, **tags):
        points = ((west, north), ((west + east) / 2, north), (east, north))
        return self.way(*points, highway="residential", name=name, **tags)

    def relation(self, members, **tags):
        inner = "".join(f'<member type="{kind}" ref="{ref}" role="{role}"/>' for (kind, ref), role in members)
        return self._add("relation", "", inner, tags)

    def boundary(self, name, west, east, level=8, **tags):
        """Of two ways, 2 km from south to north."""
        ends = self.node(west, -1000), self.node(east, 1000)
        halves = [(self.way(ends[0], corner, ends[1]), "outer") for corner in ((west, 1000), (east, -1000))]
        tags = {"type": "boundary", "boundary": "administrative", "admin_level": level, "name": name, **tags}
        return self.relation(halves, **tags)

    def save(self, path):
        things = (thing for some in self._things.values() for thing in some)
        path.write_text(f'<osm version="0.6">{"".join(things)}</osm>', "utf-8")
        return path

    def _add(self, kind, attributes, inner, tags):
        number = len(self._things[kind]) + 1
        inner += "".join(
            f'<tag k="{key}" v={quoteattr(str(value))}/>' for key, value in tags.items() if value
        )
        self._things[kind].append(f'<{kind} id="{number}" {attributes}>{inner}</{kind}>')
        return kind, number
