// The side column: the pseudocode, the routes' lengths and a counter.
const CODE_LINE = 19;
const MOST_BARS = 10;

PANELS.code = {
  height: (panel) => panel.lines.length * CODE_LINE + 12,
  draw(parent, { lines, line }, width, height) {
    box(parent, "card", 0, 0, width, height, 8);
    lines.forEach((text, k) => {
      const y = 6 + k * CODE_LINE, lit = k === line;
      if (lit) box(parent, "lit", 3, y, width - 6, CODE_LINE, 4);
      if (lit) draw(parent, "polygon", "first toned", { points: `8,${y + 5} 15,${y + 9.5} 8,${y + 14}` });
      const element = write(parent, text, 20, y + CODE_LINE / 2, lit ? "code strong" : "code muted");
      if (lit) element.setAttribute("aria-current", "step");
    });
  },
};

const barPitch = (state) => (state.paths.length > 5 ? 15 : 21);

PANELS.bars = {
  height(panel, width, { deck }) {
    const state = deck.states[panel.state];
    return Math.min(state.paths.length, MOST_BARS) * barPitch(state) + 42;
  },
  draw(parent, panel, width, height, { deck }) {
    const now = deck.states[panel.state], before = deck.states[panel.before], pitch = barPitch(now);
    const lengthOf = (state, route) => state.lengths[route] ?? Infinity;
    const longestFirst = [...now.paths.keys()].sort((a, b) => lengthOf(now, b) - lengthOf(now, a));
    const routes = longestFirst.slice(0, MOST_BARS).sort((a, b) => a - b);
    const change = (old, text) => (before && old !== text ? `${old} → ${text}` : text);
    const probe = write(parent, `${now.max} → ${now.max}`, 0, 0, "strong");
    const room = Math.max(30, width - 36 - probe.getComputedTextLength());
    probe.remove();
    const scale = room / (Math.max(...now.lengths, ...(before?.lengths ?? [])) || 1);
    routes.forEach((route, row) => {
      const y = row * pitch + pitch / 2, span = (state) => Math.min(room, scale * lengthOf(state, route));
      const weight = route === longestFirst[0] ? "strong" : "";
      write(parent, deck.routeNames[route], 4, y, weight);
      box(parent, `toned ${toneOf(now, route)}`, 24, y - 5, span(now), 10, 2);
      if (before && before.texts[route] !== now.texts[route]) {
        stroke(parent, "horizon", `M${24 + span(before)} ${y - 7}v14`);
      }
      fit(write(parent, change(before?.texts[route], now.texts[route]), width - 2, y, `end ${weight}`), width - room - 30);
    });
    if (panel.withoutSums) return;
    const y = routes.length * pitch + 3;
    stroke(parent, "rule", `M2 ${y}H${width - 2}`);
    ["max", "total"].forEach((name, row) => {
      write(parent, name, 4, y + 12 + 18 * row, row ? "" : "strong");
      write(parent, change(before?.[name], now[name]), width - 2, y + 12 + 18 * row, row ? "end" : "end strong");
    });
  },
};

PANELS.meter = {
  height: () => 28,
  draw(parent, { title, value, of }, width) {
    write(parent, title, 4, 7);
    write(parent, `${value} of ${of}`, width - 2, 7, "end strong");
    box(parent, "card", 2, 18, width - 4, 9, 4);
    box(parent, "first toned", 2, 18, ((width - 4) * value) / of, 9, 4);
  },
};
