// Streamlit calls this on every change of data or theme. The plot is made once and then only updated.

export default function ({ data, parentElement, setTriggerValue }) {
  const chart = (parentElement.mtspChart ??= new Chart(parentElement));
  chart.report = setTriggerValue;
  chart.show(unpack(data));
}

// A secondary chart rests this many times as long as it took to draw, up to a limit.
const REST_FACTOR = 6;
const LONGEST_REST_MS = 300;
const NEWLINE = 10;
const LOW_CHART = 130;
const IS_TOUCHED = matchMedia("(pointer: coarse)").matches;

function unpack(bytes) {
  const text = (from, to) => new TextDecoder().decode(bytes.subarray(from, to));
  const optionsEnd = bytes.indexOf(NEWLINE);
  const figureEnd = bytes.indexOf(NEWLINE, optionsEnd + 1);
  const options = JSON.parse(text(0, optionsEnd));
  if (options.sketch) options.sketch.points = new Float32Array(bytes.slice(figureEnd + 1).buffer);
  return { ...options, figure: text(optionsEnd + 1, figureEnd) };
}

function loadPlotly(src) {
  return (window.mtspPlotly ??= new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  }));
}

function saveButton(format, filename) {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 16"><text x="12" y="12.5" fill="#858d99"
    text-anchor="middle" font-size="12" font-weight="700">${format.toUpperCase()}</text></svg>`;
  return {
    name: format,
    title: `Save as ${format.toUpperCase()}`,
    icon: { svg },
    click: (plot) => {
      const size = { width: plot.clientWidth, height: plot.clientHeight, scale: format === "png" ? 3 : 1 };
      window.Plotly.downloadImage(plot, { format, filename, ...size });
    },
  };
}

class Chart {
  constructor(parent) {
    this.plot = parent.appendChild(document.createElement("div"));
    this.plot.setAttribute("role", "figure");
    [this.tiles, this.sides] = [[], []];
    this.resizes = new ResizeObserver(() => (this.plot.isConnected ? this.update() : this.release()));
    this.resizes.observe(this.plot);
    // Redrawing under a drag would cancel it.
    this.plot.addEventListener("pointerdown", (press) => this.holdUntilRelease(press), true);
  }

  show(data) {
    this.data = { ...data, sketch: data.sketch ?? this.data?.sketch };
    this.plot.dataset.chart = data.name;
    this.plot.dataset.clickable = data.clickable;
    // The tools get a strip of their own above the legend. Maps and low charts have none.
    this.plot.dataset.strip = IS_TOUCHED || !(data.height <= LOW_CHART || data.figure.includes("scaleanchor"));
    this.plot.style.setProperty("--height", `${data.height}px`);
    this.plot.setAttribute("aria-label", data.description);
    this.update();
  }

  // Draws only the newest figure, so a slow browser skips frames and never falls behind.
  async update() {
    this.outdated = true;
    if (this.drawing) return;
    this.drawing = true;
    try {
      await loadPlotly(this.data.library);
      while (this.outdated && !this.held) {
        await new Promise(requestAnimationFrame);
        this.outdated = false;
        const began = performance.now();
        if (this.plot.clientWidth) await this.draw();
        const rest = Math.min(REST_FACTOR * (performance.now() - began), LONGEST_REST_MS);
        if (this.data.secondary) await new Promise((resume) => setTimeout(resume, rest));
      }
    } finally {
      this.drawing = false;
    }
  }

  async draw() {
    const { plot, data } = this;
    const theme = themeOf(plot);
    const look = JSON.stringify([theme, plot.clientWidth, plot.clientHeight, this.tiles, this.sides]);
    const isSame = this.config && data.figure === this.figure && look === this.look;
    if (isSame && isSameSketch(data.sketch, this.sketch)) return;
    [this.figure, this.look, this.sketch] = [data.figure, look, data.sketch];
    if (isSame) drawSketch(plot, this.sketch);
    else await this.replot(theme);
    plot.dataset.draws = Number(plot.dataset.draws ?? 0) + 1;
  }

  async replot(theme) {
    const { plot, data } = this;
    const figure = JSON.parse(data.figure);
    recolour(figure, new Map([[data.ink, theme.ink], [data.paper, theme.paper]]));
    setNames(figure, this.sides);
    const layout = {
      uirevision: "kept",
      // On a phone, a swipe scrolls the page until a tool is picked.
      ...(IS_TOUCHED && { dragmode: false }),
      ...(figure.layout.meta?.street_map && { images: structuredClone(this.tiles) }),
      ...figure.layout,
      template: template(theme, data.colours),
      width: plot.clientWidth,
      height: plot.clientHeight,
    };
    // Otherwise a double click would go back to the ranges of the previous subject.
    if (this.config && layout.uirevision !== plot.layout.uirevision) this.release();
    const isNew = !this.config;
    this.config ??= {
      displaylogo: false,
      showTips: false,
      // Where a click places something, a double click must not be the way to zoom out.
      doubleClick: layout.meta?.clicks_anywhere ? false : "reset",
      modeBarButtons: [
        ["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d"],
        [saveButton("svg", data.name), saveButton("png", data.name)],
      ],
    };
    await window.Plotly.react(plot, figure.data, layout, this.config);
    if (isNew) {
      plot.on("plotly_click", ({ points }) => this.clicked(points[0]));
      plot.on("plotly_relayout", () => this.followAxes());
    }
    this.followAxes();
  }

  followAxes() {
    drawSketch(this.plot, this.sketch);
    const fitted = [streetTiles(this.plot), placeNames(this.plot)];
    if (JSON.stringify(fitted) === JSON.stringify([this.tiles, this.sides])) return;
    [this.tiles, this.sides] = fitted;
    this.update();
  }

  clicked({ x = null, y = null, customdata = null }) {
    if (!this.data.clickable || this.plot.layout.meta?.clicks_anywhere) return;
    if (ArrayBuffer.isView(customdata)) customdata = Array.from(customdata);
    this.report("click", { x, y, customdata });
  }

  // Plotly reports clicks only on points.
  clickedAnywhere(press, release) {
    const { layout, _fullLayout: full, _hoverdata: hovered } = this.plot;
    const isStill = Math.hypot(release.clientX - press.clientX, release.clientY - press.clientY) < 4;
    if (!layout?.meta?.clicks_anywhere || !isStill || !press.target.classList.contains("nsewdrag")) return;
    const box = press.target.getBoundingClientRect();
    const [x, y] = [full.xaxis.p2l(press.clientX - box.x), full.yaxis.p2l(press.clientY - box.y)];
    this.report("click", { x, y, customdata: hovered?.[0]?.customdata ?? null });
  }

  holdUntilRelease(press) {
    this.held = true;
    const listening = new AbortController();
    const resume = (event) => {
      if (event.type === "pointerup") this.clickedAnywhere(press, event);
      listening.abort();
      this.held = false;
      this.update();
    };
    for (const event of ["pointerup", "pointercancel", "contextmenu"]) {
      window.addEventListener(event, resume, { capture: true, signal: listening.signal });
    }
  }

  // A browser has only a few WebGL contexts.
  release() {
    window.Plotly?.purge(this.plot);
    this.config = undefined;
  }
}
