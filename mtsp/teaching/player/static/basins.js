// A landscape with a well for each local optimum, a ball for each start, and arrows for mutations.
function drawBalls(parent, count, column, centre, rim, depth, width, gap, scene) {
  for (let row = 1, ball = 0; ball < count; row++) {
    const rise = row * gap + 2;
    const half = (width / Math.PI) * Math.asin(Math.sqrt(Math.min(1, (rise - gap / 2) / depth)));
    const across = Math.min(count - ball, Math.max(1, Math.floor((2 * half) / gap) - 1));
    for (let k = 0; k < across; k++, ball++) {
      const [x, y, key] = [centre + (k - (across - 1) / 2) * gap, rim + depth - rise, `ball ${column} ${ball}`];
      const element = group(parent, x, y);
      draw(element, "circle", "first toned", { r: 0.44 * gap });
      const top = [centre + width * 0.4 * Math.sin(ball * 2.4 + 1), rim - 30];
      travel(scene, key, element, x, y, { from: scene.was.get(key) ?? top });
    }
  }
}

function drawArrow(parent, { from, to, label, tone }, width, rim) {
  const loop = from === to, side = loop ? 0.14 : 0.04 * (to - from);
  const [x0, x1] = [(from + 0.5 + (loop ? -side : 1.6 * side)) * width, (to + 0.5 + (loop ? side : -side)) * width];
  const lift = loop ? 16 : (rim - 24) * Math.sqrt(Math.abs(to - from) / 7);
  const [y, top] = [rim - 2, rim - 2 - lift / 0.75];
  const d = `M${x0} ${y}C${x0} ${top} ${x1} ${top} ${x1} ${y - 6}`;
  stroke(parent, `curve ${tone}`, d, tone === "better" ? 3 : 1.8);
  draw(parent, "polygon", `head ${tone}`, { points: `${x1 - 5},${y - 8} ${x1 + 5},${y - 8} ${x1},${y + 3}` });
  // Under the head, where no other arrow of this basin ends.
  label.split(", ").forEach((line, row) => {
    fit(write(parent, line, (to + 0.5) * width, rim + 12 + 14 * row, `middle strong halo toned ${tone}`), 0.7 * width);
  });
}

PANELS.basins = {
  height: () => 380,
  draw(parent, { wells, arrows, focus, dropped }, width, height, scene) {
    const across = width / wells.length, rim = Math.max(100, 0.24 * height), floor = height - 70, text = clamp(across / 7.5, 7.5, 13);
    const profiles = wells.map((well, column) => Array.from({ length: 25 }, (_, k) => {
      return [(column + k / 24) * across, rim + (floor - rim) * well.depth * Math.sin((Math.PI * k) / 24) ** 2];
    }));
    // Balls of one size, so that a heap's area is its count.
    const gap = clamp(Math.min(...wells.map((well) => Math.sqrt((across * (floor - rim) * well.depth) / (7.5 * well.balls)))), 3, 9);
    draw(parent, "polygon", "ground", { points: [...profiles.flat(), [width, height], [0, height]].join(" ") });
    wells.forEach((well, column) => {
      const centre = (column + 0.5) * across, depth = (floor - rim) * well.depth;
      const outline = stroke(parent, `horizon ${well.found ? "" : "dim"} ${well.rest ? "dashed" : ""}`, polyline(profiles[column]));
      if (column === focus) outline.style.strokeWidth = 4.5;
      drawBalls(parent, well.balls, column, centre, rim, depth, across, gap, scene);
      if (column === dropped) {
        const [x, y] = profiles[column][2];
        draw(parent, "circle", "first toned", { cx: x + 7, cy: y - 7, r: 7 });
        scene.is.set(`ball ${column} 0`, [x + 7, y - 7]);
      }
      if (!well.found) return;
      [...well.lines.filter(Boolean), `${well.balls} start${well.balls === 1 ? "" : "s"}`].forEach((line, row) => {
        write(parent, line, centre, rim + depth + 14 + 15 * row, row ? "middle" : "middle strong", text);
      });
    });
    for (const arrow of arrows) drawArrow(parent, arrow, across, rim);
    write(parent, "Deeper is a lower max. Widths and ridges are not to scale.", 2, 8, "small muted");
  },
};
