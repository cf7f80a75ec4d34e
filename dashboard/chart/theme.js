// The page's theme can change without a rerun, so figures get their colours here.

function themeOf(element) {
  const style = getComputedStyle(element);
  const read = (name) => style.getPropertyValue(`--st-${name}`).trim();
  return { ink: read("text-color"), paper: read("background-color"), font: read("font") };
}

function template({ ink, paper, font }, colours) {
  const faint = (opacity) => `rgba(133, 141, 153, ${opacity})`;
  const axis = {
    gridcolor: faint(0.16),
    linecolor: faint(0.4),
    zerolinecolor: faint(0.4),
    tickfont: { size: 11 },
    title: { font: { size: 12 }, standoff: 6 },
    automargin: true,
  };
  return {
    layout: {
      font: { color: ink, family: font, size: 12 },
      colorway: colours,
      paper_bgcolor: paper,
      plot_bgcolor: paper,
      xaxis: axis,
      yaxis: axis,
      margin: { l: 8, r: 8, t: 32, b: 8 },
      hoverlabel: { bgcolor: paper, bordercolor: faint(0.8), font: { color: ink, family: font }, align: "left" },
      modebar: { bgcolor: paper, color: faint(0.9), activecolor: ink },
    },
  };
}

function recolour(node, swaps) {
  for (const [name, value] of Object.entries(node)) {
    if (name.endsWith("color")) {
      node[name] = Array.isArray(value) ? value.map((one) => swaps.get(one) ?? one) : (swaps.get(value) ?? value);
    } else if (value && typeof value === "object" && (!Array.isArray(value) || typeof value[0] === "object")) {
      recolour(value, swaps);
    }
  }
}
