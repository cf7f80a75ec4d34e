// The places and routes: removed legs dashed, added legs bold.
const MOST_NODES = 300;
const MOST_CROWDED = 40;
const MOST_DOTS = 3000;
const MOST_BADGES = 30;
const ROOMY = 230; // A smaller map does without route names and needless arrows.
const TITLE_WIDTH = 105;
const SIGNS = { right: "✓", missed: "✓", wrong: "✕" };

/** A function from a place to its point in a box, on equal axes. */
function projection(deck, x, y, width, height) {
  const [across, up] = deck.extent;
  const scale = Math.min(width / across, height / up);
  const [left, bottom] = [x + (width - scale * across) / 2, y + (height + scale * up) / 2];
  return (place) => [left + scale * deck.points[place][0], bottom - scale * deck.points[place][1]];
}

/** How far apart the closer places are, as a share of the map: clusters need smaller nodes. */
function spacing({ points, extent }) {
  if (points.length > MOST_NODES) return 1;
  const gaps = points.map((a) => Math.min(...points.map((b) => Math.hypot(a[0] - b[0], a[1] - b[1]) || Infinity)));
  return (0.55 * gaps.sort((a, b) => a - b)[gaps.length >> 2]) / Math.max(...extent);
}

/** Says for each leg whether it is one of `legs`, and uses that one up: a route may drive a leg twice. */
function legFinder(legs = []) {
  const left = [...legs];
  return (a, b) => {
    const k = left.findIndex(([low, high]) => low === Math.min(a, b) && high === Math.max(a, b));
    return k >= 0 && left.splice(k, 1);
  };
}

function chevron([x0, y0], [x1, y1], size) {
  const length = Math.hypot(x1 - x0, y1 - y0);
  if (length < 9 * size) return "";
  const [dx, dy] = [((x1 - x0) / length) * size, ((y1 - y0) / length) * size];
  const [x, y] = [x0 + 0.64 * (x1 - x0), y0 + 0.64 * (y1 - y0)];
  return polyline([[x - dx - dy * 0.8, y - dy + dx * 0.8], [x, y], [x - dx + dy * 0.8, y - dy - dx * 0.8]]);
}

function drawRoutes(parent, panel, state, at, side, deck) {
  const [isRemoved, isAdded] = [legFinder(panel.removed), legFinder(panel.proposed ? [] : panel.added)];
  const size = deck.points.length;
  const width = size <= 60 && side >= ROOMY ? 2 : size <= MOST_DOTS ? 1.4 : 0.7;
  const arrows = deck.directed ? size <= MOST_NODES : size <= 25 && side >= ROOMY;
  return state.paths.map((path, route) => {
    const classes = `${toneOf(state, route)} ${(panel.focus ?? route) === route ? "" : "dim"}`;
    let [usual, bold, joined] = ["", "", false];
    const spots = [];
    for (let k = 1; k < path.length - deck.open; k++) {
      const ends = [at(path[k - 1]), at(path[k])];
      const [removed, added] = [isRemoved(path[k - 1], path[k]), isAdded(path[k - 1], path[k])];
      if (added) bold += polyline(ends);
      else if (!removed) usual += joined ? `L${ends[1][0].toFixed(1)} ${ends[1][1].toFixed(1)}` : polyline(ends);
      joined = !added && !removed && !arrows;
      if (removed) continue;
      if (arrows) usual += chevron(...ends, added ? 8 : 5);
      const length = Math.hypot(ends[0][0] - ends[1][0], ends[0][1] - ends[1][1]);
      if (length) spots.push({ length, point: [0, 1].map((i) => 0.6 * ends[0][i] + 0.4 * ends[1][i]) });
    }
    stroke(parent, `route ${classes}`, usual, width);
    if (bold) stroke(parent, `route added ${classes}`, bold, 3 * width);
    return { classes, spots: spots.sort((a, b) => b.length - a.length).slice(0, 8).map(({ point }) => point) };
  });
}

function drawPlaces(parent, panel, state, at, radius, deck) {
  const routeOf = new Map(state?.paths.flatMap((path, route) => path.map((place) => [place, route])));
  const many = deck.points.length > MOST_NODES;
  if (many && deck.points.length <= MOST_DOTS) {
    state.paths.forEach((path, route) => {
      stroke(parent, `route ${toneOf(state, route)}`, path.map((place) => `${polyline([at(place)])}h0`).join(""), 3.5);
    });
  }
  const stops = many ? [] : [...deck.points.keys()].filter((place) => !deck.bases.includes(place));
  for (const place of [...stops, ...deck.bases]) {
    const route = routeOf.get(place), isDepot = deck.bases.includes(place), labelled = radius >= 7;
    const faded = !isDepot && (panel.focus ?? route) !== route ? "faded" : "";
    const node = group(parent, ...at(place), `${isDepot ? "depot" : route !== undefined ? toneOf(state, route) : "plain"} ${faded}`);
    describePlace(node, place, deck);
    draw(node, "circle", "reach", { r: radius + 6 });
    if (isDepot) star(node, 0, 0, Math.max(1.45 * radius, 7));
    else draw(node, "circle", labelled ? "node" : "node solid", { r: labelled ? radius : Math.min(radius, 4) });
    const label = deck.labels[place];
    if (labelled) write(node, label, 0, 0, "middle strong", radius * (label.length > 2 ? 0.85 : 1.12));
  }
}

/** The first of the `spots` for a label that is far `enough` from all that is `taken`, or else the farthest. */
function clearest(spots, half, taken, enough) {
  const room = ([a, b]) => Math.min(enough, ...taken.map(([c, d]) => Math.hypot(Math.max(0, Math.abs(c - a) - half + 8), d - b)));
  return spots.map((spot) => [room(spot), spot]).reduce((best, next) => (next[0] > best[0] ? next : best))[1];
}

/** Where a label beside (x, y) is not mistaken for that of something else: above if there is room. */
function clearSpot([x, y], radius, half, taken, [top, width, height]) {
  const [across, up] = [radius + half + 1, radius + 9];
  const spots = [[x, y - up], [x, y + up], [x + across, y], [x - across, y]]
    .filter(([, b]) => b >= top + 8 && b <= height - 8)
    .map(([a, b]) => [clamp(a, half + 2, width - half - 2), b]);
  const others = taken.filter(([a, b]) => a !== x || b !== y);
  return spots.length ? clearest(spots, half, others, radius + 14) : [x, y];
}

/** Answers that are cities can be clicked. Once they are marked, the right and the wrong ones are named. */
function drawMarking(parent, answers, at, radius, taken, [top, width, height]) {
  let row = 0;
  for (const { label, tone, legs, place } of answers) {
    const marker = draw(parent, "g", `answer ${tone}`), sign = SIGNS[tone];
    marker.dataset.offer = label;
    if (place !== undefined) draw(group(marker, ...at(place)), "circle", "glow", { r: radius + 4 });
    if (!sign) continue;
    const text = legs?.length === 1 ? sign : `${sign} ${label}`, half = pillWidth(text) / 2;
    const along = (share) => legs.map((leg) => [0, 1].map((i) => share * at(leg[0])[i] + (1 - share) * at(leg[1])[i]));
    let spot = [width - half - 8, height - 16 - 20 * row];
    if (place !== undefined) spot = clearSpot(at(place), radius + 4, half, taken, [top, width, height]);
    else if (legs) spot = clearest([0.5, 0.35, 0.65].flatMap(along), half, taken, radius + 24);
    else row++;
    taken.push(spot);
    pill(marker, text, clamp(spot[0], half + 2, width - half - 2), spot[1]);
  }
}

PANELS.map = {
  height: (panel, width, { deck }) => clamp((width * deck.extent[1]) / deck.extent[0], 150, 300) + TITLE_HEIGHT,
  draw(parent, panel, width, height, { deck }) {
    // In a low, wide panel the title stands beside the map, which can then have the full height.
    const beside = panel.title && (width - TITLE_WIDTH) / deck.extent[0] > (height - TITLE_HEIGHT) / deck.extent[1] && height < 260;
    const [left, top] = beside ? [TITLE_WIDTH, 0] : [0, panel.title ? TITLE_HEIGHT : 0];
    const state = deck.states[panel.state];
    const side = Math.min((width - left) / deck.extent[0], (height - top) / deck.extent[1]) * Math.max(...deck.extent);
    // Lessons speak of cities by number, so a few keep their labels even where they touch.
    const apart = Math.max((deck.spacing ??= spacing(deck)) * side, deck.points.length <= MOST_CROWDED ? 8.5 : 0);
    const radius = clamp(Math.min((0.16 * side) / Math.sqrt(deck.points.length), apart), 2.6, 13);
    const margin = radius + (side < ROOMY ? 5 : 12);
    const at = projection(deck, left + margin, top + margin, width - left - 2 * margin, height - top - 2 * margin);
    box(parent, "outline", 0.5, 0.5, width - 1, height - 1, 8);
    const lines = beside ? panel.title.split(": ") : [panel.title ?? ""];
    lines.forEach((line, row) => fit(write(parent, line, 10, 14 + 17 * row, row ? "" : "strong", 13), width - 18));
    for (const [from, to, strength] of panel.trails ?? []) {
      const ends = [at(from), at(to)], broad = 1 + strength * Math.min(11, 2 * radius);
      stroke(parent, "trail", polyline(ends) + (deck.directed ? chevron(...ends, 4 + broad / 2) : ""), broad);
    }
    const answers = panel.answers ?? [];
    for (const { label, tone, legs, place } of answers) {
      const target = draw(parent, "g", `answer ${tone}`);
      target.dataset.offer = label;
      if (legs) stroke(target, "glow", legs.map((leg) => polyline(leg.map(at))).join(""), 14);
      else if (place === undefined) box(target, "glow", 2, 2, width - 4, height - 4, 8);
    }
    if (panel.removed?.length) stroke(parent, "removed", panel.removed.map((leg) => polyline(leg.map(at))).join(""));
    const routes = state ? drawRoutes(parent, panel, state, at, side, deck) : [];
    // An attempt's legs belong to no route yet.
    if (panel.proposed && panel.added.length) {
      stroke(parent, "route added", panel.added.map((leg) => polyline(leg.map(at))).join(""), 4.5).style.stroke = "var(--ink)";
    }
    const taken = (deck.points.length <= MOST_NODES ? [...deck.points.keys()] : deck.bases).map(at);
    routes.forEach(({ classes, spots }, route) => {
      if (!spots.length || routes.length < 2 || routes.length > MOST_BADGES || side < ROOMY) return;
      const name = deck.routeNames[route], half = 4.6 + 3.4 * name.length, badge = clearest(spots, half, taken, radius + 24);
      const marker = group(parent, ...badge, classes);
      taken.push([badge[0] - half + 8, badge[1]], [badge[0] + half - 8, badge[1]]);
      box(marker, "badge", -half, -8, 2 * half, 16, 3);
      write(marker, name, 0, 0, "middle strong small");
    });
    drawPlaces(parent, panel, state, at, radius, deck);
    for (const place of panel.near ?? []) draw(group(parent, ...at(place)), "circle", "ring", { r: radius + 4.5 });
    for (const [place, label] of Object.entries(labelsByTarget(panel.marks))) {
      const text = radius >= 7 || side < ROOMY ? label : `${label}: ${deck.labels[place]}`;
      const spot = clearSpot(at(place), Math.max(radius, 4), pillWidth(text) / 2, taken, [top, width, height]);
      taken.push(spot);
      pill(parent, text, ...spot);
    }
    drawMarking(parent, answers, at, radius, taken, [top, width, height]);
    if (deck.schematic) write(parent, "Schematic", width - 8, height - 10, "end small muted");
  },
};

PANELS.blank = {
  height: PANELS.map.height,
  draw(parent, panel, width, height) {
    box(parent, "outline dashed", 0.5, 0.5, width - 1, height - 1, 8);
    fit(write(parent, panel.title, 10, 14, "muted", 13), width - 18);
  },
};
