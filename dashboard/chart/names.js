// Where a map's names stand depends on its size and zoom, which only the browser knows.

const SIDES = [[0, -1], [0, 1], [1, 0], [-1, 0], [1, -1], [-1, -1], [1, 1], [-1, 1]];
const ruler = document.createElement("canvas").getContext("2d");

const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const boxAround = (x, y, across, up = across) => ({ left: x - across, right: x + across, top: y - up, bottom: y + up });

function crosses([[x0, y0], [x1, y1]], box) {
  const span = boxAround((x0 + x1) / 2, (y0 + y1) / 2, Math.abs(x1 - x0) / 2, Math.abs(y1 - y0) / 2);
  const sides = [box.left, box.right].flatMap((x) => [box.top, box.bottom].map((y) => (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0)));
  return overlap(span, box) && sides.includes(true) && sides.includes(false);
}

/** For each name in turn a side that is clear of names and marks, and of lines if it can be; or else null. */
function placeNames(plot) {
  const names = plot._fullData.find((trace) => trace.meta?.names);
  if (!names) return [];
  const { xaxis, yaxis, font } = plot._fullLayout, size = names.textfont.size;
  const pixels = ({ x, y }) => Array.from(x, (_, k) => [xaxis.l2p(x[k]), yaxis.l2p(y[k])]);
  const isInside = (box) => box.left >= 0 && box.top >= 0 && box.right <= xaxis._length && box.bottom <= yaxis._length;
  const isShown = ([x, y]) => isInside(boxAround(x, y, 0));
  const drawnWith = (mode) => plot._fullData.filter((trace) => trace !== names && trace.mode?.includes(mode));
  const taken = drawnWith("markers").flatMap((trace) => {
    const radius = (k) => Math.min(8, (trace.marker.size[k] ?? trace.marker.size) / 2);
    return pixels(trace).flatMap(([x, y], k) => (isShown([x, y]) ? [boxAround(x, y, radius(k))] : []));
  });
  const legs = drawnWith("lines").filter((trace) => trace.customdata).map(pixels)
    .flatMap((points) => points.slice(1).map((end, k) => [points[k], end]));
  ruler.font = `${size}px ${font.family}`;
  return pixels(names).map(([x, y], k) => {
    const gap = names.marker.size[k] / 1.6 + 1; // As Plotly sets text off from its marker.
    const [across, up] = [ruler.measureText(names.meta.names[k]).width / 2, size / 2 + 1.5];
    const free = SIDES.map(([dx, dy]) => ({ dx, dy, ...boxAround(x + dx * (gap + across), y - 1 + dy * (gap + size / 2), across + 1, up) }))
      .filter((box) => isShown([x, y]) && isInside(box) && !taken.some((other) => overlap(box, other)));
    const box = free.find((one) => !legs.some((leg) => crosses(leg, one))) ?? free[0];
    if (!box) return null;
    taken.push(box);
    return `${["top", "middle", "bottom"][box.dy + 1]} ${["left", "center", "right"][box.dx + 1]}`;
  });
}

/** A name without a side is left out: pointing at its stop, or zooming in, shows it. */
function setNames(figure, sides) {
  const names = figure.data.find((trace) => trace.meta?.names);
  if (!names) return;
  names.meta.names = names.text;
  names.textposition = names.text.map((_, k) => sides[k] ?? "top center");
  names.text = names.text.map((text, k) => (sides[k] ? text : " ")); // Plotly never draws a text again that was empty.
}
