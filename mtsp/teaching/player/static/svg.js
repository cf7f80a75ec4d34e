// Small helpers for drawing. Text only ever goes in as textContent, so users' names stay text.
const SVG = "http://www.w3.org/2000/svg";
const TITLE_HEIGHT = 22;

/** By kind of panel: {draw(group, panel, width, height, scene), height(panel, width, scene)}. */
const PANELS = {};

function draw(parent, tag, classes, attributes = {}) {
  const element = document.createElementNS(SVG, tag);
  if (classes) element.setAttribute("class", classes);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return parent.appendChild(element);
}

function write(parent, text, x, y, classes = "", size = null) {
  const element = draw(parent, "text", classes, { x, y });
  element.textContent = text;
  if (size) element.style.fontSize = `${size}px`;
  return element;
}

/** Shrinks a text to a width. An exported page has the reader's font, so widths cannot be foreseen. */
function fit(text, width) {
  const length = text.getComputedTextLength();
  if (length > width) text.style.fontSize = `${(parseFloat(getComputedStyle(text).fontSize) * width) / length}px`;
}

const group = (parent, x, y, classes = "") => draw(parent, "g", classes, { transform: `translate(${x} ${y})` });
const box = (parent, classes, x, y, width, height, rx = 5) => draw(parent, "rect", classes, { x, y, width, height, rx });
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const polyline = (points) => points.map(([x, y], k) => `${k ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
const stroke = (parent, classes, d, width = 1) => draw(parent, "path", classes, { d, "stroke-width": width });
const toneOf = (state, route) => `r${state.styles[route] % COLOURS}`;
const grouped = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: 6 });

/** The depot, as on the Solve page and the printed sheets. */
function star(parent, x, y, radius) {
  const corners = Array.from({ length: 10 }, (_, k) => {
    const [reach, angle] = [radius * (k % 2 ? 0.52 : 1), (k * Math.PI) / 5];
    return [x + reach * Math.sin(angle), y - reach * Math.cos(angle)];
  });
  return draw(parent, "path", "node", { d: `${polyline(corners)}z`, "stroke-linejoin": "round" });
}

const pillWidth = (text) => 9 + 6.6 * text.length;

function pill(parent, text, x, y) {
  const width = pillWidth(text);
  box(parent, "pill", x - width / 2, y - 8, width, 16, 8);
  write(parent, text, x, y, "on-pill middle");
}

/** Labels by what they mark, as in {4: "c1", 7: "c2 c3"}. */
function labelsByTarget(marks = {}) {
  const labels = {};
  for (const [label, target] of Object.entries(marks)) labels[target] = `${labels[target] ?? ""} ${label}`.trim();
  return labels;
}

function describePlace(element, place, deck) {
  element.dataset.place = place;
  const name = deck.names[place];
  draw(element, "title").textContent = deck.bases.includes(place) ? `${name} (depot)` : name;
}

/** Let `element`, which stands at (x, y), come from where the last frame had `key`. */
function travel(scene, key, element, x, y, { arc = 0, from = scene.was.get(key) } = {}) {
  scene.is.set(key, [x, y]);
  if (!from || !scene.motion || (from[0] === x && from[1] === y)) return;
  const lift = arc * clamp((from[0] - x) / 5, -30, 30);
  const frames = [0, 0.2, 0.4, 0.5, 0.6, 0.8, 1].map((t) => {
    const height = from[1] + (y - from[1]) * t + lift * Math.sin(Math.PI * t);
    return { offset: t, transform: `translate(${from[0] + (x - from[0]) * t}px, ${height}px)` };
  });
  element.animate(frames, { duration: scene.motion, easing: "ease-in-out" });
}
