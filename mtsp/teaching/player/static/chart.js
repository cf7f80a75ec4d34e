// Curves that are drawn in full up to the current step, and faintly beyond it unless they are `whole`.
function axis(low, high, logarithmic, from, to) {
  if (high <= low) high = low + (Math.abs(low) / 100 || 1);
  const bent = logarithmic && high > 100, bend = bent ? Math.log1p : (value) => value;
  const rough = (high - low) / 6, power = 10 ** Math.floor(Math.log10(rough));
  const gap = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999);
  const ticks = bent
    ? [0, ...Array.from({ length: Math.floor(Math.log10(high)) }, (_, k) => 10 ** (k + 1))]
    : Array.from({ length: 8 }, (_, k) => (Math.ceil(low / gap) + k) * gap + 0);
  const at = (value) => from + ((to - from) * (bend(value) - bend(low))) / (bend(high) - bend(low));
  return { at, bent, ticks: ticks.filter((tick) => tick >= low && tick <= high) };
}

PANELS.chart = {
  height: () => 190,
  draw(parent, panel, width, height, { deck }) {
    const { title, axis: unit, series, logX, logY, padded } = deck.charts[panel.chart];
    const values = series.flatMap((curve) => curve.y).filter((value) => value !== null);
    const [low, high] = values.length ? [Math.min(...values), Math.max(...values)] : [0, 1];
    const [left, top, bottom] = [14 + 6 * grouped(Math.round(high)).length + (high < 100 ? 14 : 0), 46, height - 32];
    const x = axis(0, Math.max(1, ...series.map((curve) => curve.x.at(-1))), logX, left, width - 14);
    const y = axis(low - (padded ? 0.06 : 0) * (high - low), high + (padded ? 0.06 : 0) * (high - low), logY, bottom, top);
    write(parent, y.bent ? `${title} (log scale)` : title, 2, 9, "strong");
    write(parent, x.bent ? `${unit} (log scale)` : unit, (left + width) / 2, height - 7, "middle small muted");
    for (const tick of y.ticks) {
      stroke(parent, "rule", `M${left} ${y.at(tick)}H${width - 14}`, 0.6);
      write(parent, grouped(tick), left - 5, y.at(tick), "end small muted");
    }
    for (const tick of x.ticks.filter(Number.isInteger)) write(parent, grouped(tick), x.at(tick), bottom + 11, "middle small muted");
    stroke(parent, "horizon cursor", `M${x.at(panel.at)} ${top - 4}V${bottom + 2}`).style.strokeWidth = 1;
    let legend = 3;
    for (const curve of series) {
      const known = [...curve.x.keys()].filter((k) => curve.y[k] !== null);
      const reach = curve.whole ? Infinity : panel.at, past = known.filter((k) => curve.x[k] <= reach), last = past.at(-1);
      const stairs = (part) => part.map((k, i) => (i ? `H${x.at(curve.x[k])}V` : `M${x.at(curve.x[k])} `) + y.at(curve.y[k])).join("");
      stroke(parent, `curve dim ${curve.tone}`, stairs(known), 1.5);
      if (past.length) {
        const now = x.at(Math.min(reach, curve.x.at(-1)));
        stroke(parent, `curve ${curve.tone}`, `${stairs(past)}H${now}`, curve.whole ? 1.5 : 2.2);
        if (!curve.whole) draw(parent, "circle", `toned ${curve.tone}`, { cx: now, cy: y.at(curve.y[last]), r: 3.5 });
      }
      const label = logY && past.length ? `${curve.name} ${grouped(curve.y[last])}` : curve.name;
      stroke(parent, `curve ${curve.tone}`, `M${legend} 28h16`, 2.2);
      legend += 33 + write(parent, label, legend + 21, 28, "small").getComputedTextLength();
    }
  },
};
