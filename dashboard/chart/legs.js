// Legs that change in every frame are one path of our own: Plotly would lay the whole figure out again.

function drawLegs(plot, packed) {
  let path = plot.querySelector(".tried-legs");
  if (!packed) return path?.remove();
  if (!path) {
    path = document.createElementNS("http://www.w3.org/2000/svg", "path");
    path.classList.add("tried-legs");
    plot.querySelector(".scatterlayer")?.before(path);
  }
  const pixels = (plot.placePixels ??= pixelsOfPlaces(plot));
  const ends = new Int32Array(Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0)).buffer);
  let outline = "";
  for (let k = 0; k < ends.length; k += 2) outline += `M${pixels[ends[k]]}L${pixels[ends[k + 1]]}`;
  path.setAttribute("d", outline);
}

function pixelsOfPlaces({ _fullData: traces, _fullLayout: { xaxis, yaxis } }) {
  const pixels = [];
  for (const { customdata: places, x, y } of traces) {
    places?.forEach((place, k) => {
      if (place >= 0) pixels[place] = `${xaxis.l2p(x[k])} ${yaxis.l2p(y[k])}`;
    });
  }
  return pixels;
}
