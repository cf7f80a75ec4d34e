// The sequence S as a strip of cells, which travel when it changes.
const STRIP_INDENT = 24;

function stripShape(state, width) {
  const count = state.paths.reduce((sum, path) => sum + path.length - 1, 0);
  const cell = clamp((width - STRIP_INDENT - 4) / count, count > 100 ? 21 : 22, 46);
  const columns = Math.floor((width - STRIP_INDENT - 4) / cell + 1e-6), rows = Math.ceil(count / columns);
  const tall = rows > 2 ? 18 : Math.min(cell, 38);
  return { cell, columns, rows, tall, pitch: tall + (rows > 2 ? 17 : 38) };
}

PANELS.strip = {
  height(panel, width, { deck }) {
    const { rows, pitch } = stripShape(deck.states[panel.state], width);
    return rows * pitch + 4;
  },
  draw(parent, panel, width, height, scene) {
    const { deck } = scene, state = deck.states[panel.state];
    const { cell, columns, rows, tall, pitch } = stripShape(state, width);
    const at = (position) => [STRIP_INDENT + (position % columns) * cell, 19 + Math.floor(position / columns) * pitch];
    const eachRow = (first, last, action) => {
      for (let from = first; from <= last; from += columns - (from % columns)) {
        action(...at(from), Math.min(last - from + 1, columns - (from % columns)) * cell, from === first);
      }
    };
    write(parent, panel.name ?? "S", 2, 19 + tall / 2, "strong", 17);
    let position = 0;
    state.paths.forEach((path, route) => {
      const tone = toneOf(state, route), faded = (panel.focus ?? route) === route ? "" : "dim";
      if (rows <= 2) {
        eachRow(position, position + path.length - 2, (x, y, span, isFirst) => {
          stroke(parent, `route ${tone} ${faded}`, `M${x + 3} ${y + tall + 5}h${span - 6}`, 2.5);
          const name = `${span > 55 ? "route " : ""}${deck.routeNames[route]}`;
          if (isFirst) write(parent, name, x + 2, y + tall + 15, `small muted ${faded}`);
        });
      }
      path.slice(0, -1).forEach((place, k) => {
        const node = group(parent, ...at(position), `cell ${k ? tone : "depot"} ${faded}`), label = deck.labels[place];
        describePlace(node, place, deck);
        node.dataset.position = position;
        if (k) box(node, "node", 1.5, 0, cell - 3, tall, 5);
        else star(node, cell / 2, tall / 2, 0.56 * Math.min(cell, tall + 4));
        write(node, label, cell / 2, tall / 2, "middle strong", Math.min(17, tall * 0.62, (1.35 * cell) / Math.max(3, label.length + 0.4)));
        // Copies of the depot look alike, so only `ids` can say which went where.
        const isNews = scene.forwards && panel.ids && scene.was.get("strip") !== panel;
        const from = isNews ? { from: at(panel.ids[position]) } : {};
        const key = `${panel.name} ${k ? `city ${place}` : `depot ${route}`}`;
        travel(scene, key, node, ...at(position++), { arc: 1, ...from });
      });
    });
    if (panel.ids) scene.is.set("strip", panel);
    if (panel.segment) eachRow(...panel.segment, (x, y, span) => box(parent, "segment", x - 0.5, y - 2.5, span + 1, tall + 5, 6));
    for (const [marked, label] of Object.entries(labelsByTarget(panel.marks))) {
      const [x, y] = at(Number(marked));
      pill(parent, label, x + cell / 2, y - (rows > 2 ? 8 : 11));
    }
  },
};
