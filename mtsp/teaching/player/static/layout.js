// Where a step's panels go: on a wide screen `main` beside `side` and over `under`; on a phone, stacked.
const NARROW = 640;
const GAP = 10;
const LEAST_HEIGHT = 250;

/** The grid in which maps come out largest. */
function gridColumns(count, width, height, [across, up]) {
  const scale = (columns) => Math.min((width / columns - 40) / across, ((height * columns) / count - 60) / up);
  return [1, 2, 3, 4].filter((columns) => count % columns === 0).reduce((a, b) => (scale(b) > scale(a) ? b : a));
}

/** Gives each panel's box, and the height of the whole. */
function arrange({ main, under, side }, width, wanted, scene) {
  const boxes = [];
  const natural = (panel, room) => PANELS[panel.kind].height(panel, room, scene);
  const stack = (panels, x, y, room, heightOf = natural) => {
    for (const panel of panels) {
      boxes.push({ panel, x, y, width: room, height: heightOf(panel, room) });
      y += boxes.at(-1).height + GAP;
    }
    return y;
  };
  const grid = (columns, room, height) => {
    const [across, down] = [(room + GAP) / columns, (height + GAP) / Math.ceil(main.length / columns)];
    main.forEach((panel, k) => {
      boxes.push({ panel, x: (k % columns) * across, y: Math.floor(k / columns) * down, width: across - GAP, height: down - GAP });
    });
  };
  if (width < NARROW) {
    const columns = Math.min(2, main.length), height = natural(main[0], width / columns) * Math.ceil(main.length / columns);
    grid(columns, width, height);
    return { boxes, height: stack([...under, ...side], 0, height + GAP, width) };
  }
  const sideWidth = side[0]?.kind === "chart" ? 0.42 * width : 300, mainWidth = side.length ? width - sideWidth - 1.6 * GAP : width;
  const sum = (panels, room) => panels.reduce((total, panel) => total + natural(panel, room) + GAP, 0);
  // Charts and maps in the side column share what the rest leaves.
  const stretches = (panel) => ["chart", "map"].includes(panel.kind), elastic = side.filter(stretches).length;
  const fixed = sum(side.filter((panel) => !stretches(panel)), sideWidth);
  const height = Math.max(LEAST_HEIGHT, wanted - sum(under, width), fixed + elastic * 160 - GAP);
  grid(gridColumns(main.length, mainWidth, height, scene.deck.extent), mainWidth, height);
  const share = (height + GAP - fixed) / elastic - GAP;
  stack(side, width - sideWidth, 0, sideWidth, (panel, room) => (stretches(panel) ? share : natural(panel, room)));
  return { boxes, height: stack(under, 0, height + GAP, width) - GAP };
}

/** A button in a panel's corner that gives it the room of all main panels, or gives that back. */
function drawEnlarger(svg, { x, y, height }, panel, isEnlarged) {
  const button = group(svg, x + 4, y + height - 28, "enlarger");
  const label = isEnlarged ? "Show all panels" : "Enlarge this panel";
  Object.assign(button, { role: "button", tabIndex: 0, ariaLabel: label }).dataset.panel = panel;
  draw(button, "title").textContent = label;
  box(button, "reach", 0, 0, 24, 24);
  stroke(button, "route plain", isEnlarged ? "M10 5v5H5M14 19v-5h5" : "M6 11V6h5M18 13v5h-5", 1.6);
}

function drawStep(svg, script, step, width, wanted, scene) {
  const panels = (area) => (step[area] ?? []).map((panel) => scene.deck.panels[panel]);
  const code = script.code.length ? [{ kind: "code", lines: script.code, line: step.line }] : [];
  const main = panels("main"), alone = main.length > 1 && main[scene.enlarged];
  const areas = { main: alone ? [alone] : main, under: panels("under"), side: [...code, ...panels("side")] };
  const { boxes, height } = arrange(areas, width, wanted, scene);
  svg.replaceChildren();
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  for (const placed of boxes) {
    placed.element = group(svg, placed.x, placed.y, `panel-${placed.panel.kind}`);
    PANELS[placed.panel.kind].draw(placed.element, placed.panel, placed.width, placed.height, scene);
  }
  if (main.length > 1) boxes.slice(0, areas.main.length).forEach((placed, k) => drawEnlarger(svg, placed, k, alone));
  return [{ element: svg, x: 0, y: 0, width, height }, ...boxes.filter(({ panel }) => panel.kind !== "blank")];
}
