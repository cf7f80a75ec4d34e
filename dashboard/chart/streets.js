// Map tiles as images under axes in Mercator degrees. Plotly's own maps have no arrows, dashes or SVG export.

const TILE_PIXELS = 256;
const DEEPEST_ZOOM = 19;

function streetTiles(plot) {
  if (!plot.layout?.meta?.street_map) return [];
  const [west, east] = plot.layout.xaxis.range;
  const [south, north] = plot.layout.yaxis.range;
  const tilesRoundTheWorld = (360 / (east - west)) * (plot.clientWidth / TILE_PIXELS);
  const zoom = Math.max(0, Math.min(DEEPEST_ZOOM, Math.round(Math.log2(tilesRoundTheWorld))));
  const count = 2 ** zoom;
  const size = 360 / count;
  const tiles = [];
  const lastColumn = Math.min((east + 180) / size, 3 * count);
  const lastRow = Math.min((180 - south) / size, count);
  for (let column = Math.max(-count, Math.floor((west + 180) / size)); column < lastColumn; column++) {
    for (let row = Math.max(0, Math.floor((180 - north) / size)); row < lastRow; row++) {
      tiles.push({
        source: TILES.replace("{z}", zoom).replace("{x}", (column + count) % count).replace("{y}", row),
        xref: "x",
        yref: "y",
        x: column * size - 180,
        y: 180 - row * size,
        sizex: size,
        sizey: size,
        sizing: "stretch",
        layer: "below",
        opacity: 0.6,
      });
    }
  }
  return tiles;
}
