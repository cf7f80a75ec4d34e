// Lines that change in every frame are on a canvas of our own: Plotly would lay the whole figure out again.

// A canvas is slow to stroke one long path that crosses itself.
const POINTS_A_PATH = 512;

function drawSketch(plot, sketch) {
  let canvas = plot.querySelector(".sketch");
  if (!sketch?.strokes.length) return canvas?.remove();
  if (!canvas) {
    canvas = Object.assign(document.createElement("canvas"), { className: "sketch" });
    plot.querySelector(".main-svg").after(canvas);
  }
  const { xaxis, yaxis } = plot._fullLayout;
  const box = { left: xaxis._offset, top: yaxis._offset, width: xaxis._length, height: yaxis._length };
  for (const [side, pixels] of Object.entries(box)) canvas.style[side] = `${pixels}px`;
  [canvas.width, canvas.height] = [box.width * devicePixelRatio, box.height * devicePixelRatio];
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  const [toX, toY] = [xaxis, yaxis].map(({ range: [low, high] }, k) => {
    const [start, scale] = [k ? high : low, (k ? -box.height : box.width) / (high - low)];
    return (offset) => (sketch.origin[k] - start + offset) * scale;
  });
  let first = 0;
  for (const { colour, width, opacity, in_pairs: inPairs, points: count } of sketch.strokes) {
    Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity, lineJoin: "bevel" });
    for (let from = first; from < first + count - 1; from += POINTS_A_PATH) {
      pen.beginPath();
      for (let k = from; k <= Math.min(from + POINTS_A_PATH, first + count - 1); k++) {
        const [x, y] = [toX(sketch.points[2 * k]), toY(sketch.points[2 * k + 1])];
        if (inPairs && (k - first) % 2 === 0) pen.moveTo(x, y);
        else pen.lineTo(x, y);
      }
      pen.stroke();
    }
    first += count;
  }
}

function isSameSketch(one, other) {
  if (one === other) return true;
  return one?.points.length === other?.points.length && one.points.every((value, k) => value === other.points[k]);
}
