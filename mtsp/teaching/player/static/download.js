// A figure as an SVG or PNG file that needs neither the page's style nor its theme.
const KEPT_STYLES = [
  "fill", "stroke", "stroke-width", "stroke-dasharray", "stroke-linecap", "stroke-linejoin", "opacity",
];
const KEPT_TEXT_STYLES = [
  "font-family", "font-size", "font-weight", "text-anchor", "dominant-baseline", "paint-order", "white-space",
];
const FIGURE_NAMES = { map: "Map", strip: "The sequence S", bars: "Route lengths", code: "Pseudocode", tiles: "Population", basins: "Basins" };
const FIGURE_MARGIN = 10;
const PNG_SCALE = 3;

function figureName({ panel }, deck) {
  if (!panel) return "Whole step";
  return panel.title ?? deck.charts[panel.chart]?.title ?? FIGURE_NAMES[panel.kind];
}

/** Browsers report mixed colours as color(srgb …), which drawing programs do not read. */
function portable(value) {
  const [, red, green, blue, alpha = 1] = value.match(/^color\(srgb (\S+) (\S+) ([^ )]+)(?: \/ ([^)]+))?\)$/) ?? [];
  if (value === "rgba(0, 0, 0, 0)" || Number(alpha) < 1) return "none";
  return red ? `rgb(${[red, green, blue].map((part) => Math.round(255 * part))})` : value;
}

function copyWithStyles(source, parent) {
  if (source.matches(".enlarger")) return;
  const copy = parent.appendChild(source.cloneNode(["text", "title"].includes(source.tagName)));
  const style = getComputedStyle(source);
  for (const name of ["class", "style"]) copy.removeAttribute(name);
  for (const name of [...KEPT_STYLES, ...(source.tagName === "text" ? KEPT_TEXT_STYLES : [])]) {
    copy.style.setProperty(name, portable(style.getPropertyValue(name)));
  }
  for (const child of source.children) copyWithStyles(child, copy);
}

async function saveFigure(figure, background, filename, extension) {
  const [x, y] = [figure.x - FIGURE_MARGIN, figure.y - FIGURE_MARGIN];
  const [width, height] = [figure.width, figure.height].map((size) => Math.ceil(size + 2 * FIGURE_MARGIN));
  const svg = draw(new DocumentFragment(), "svg", "", { viewBox: `${x} ${y} ${width} ${height}`, width, height });
  draw(svg, "rect", "", { x, y, width, height, fill: background });
  for (const part of figure.panel ? [figure.element] : figure.element.children) copyWithStyles(part, svg);
  let file = new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
  if (extension === "png") {
    const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
    await image.decode();
    const canvas = new OffscreenCanvas(PNG_SCALE * width, PNG_SCALE * height);
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    URL.revokeObjectURL(image.src);
    file = await canvas.convertToBlob();
  }
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: `${filename}.${extension}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
