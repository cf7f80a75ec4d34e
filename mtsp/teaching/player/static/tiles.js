// A population: one card a solution, which travels to its place in each new order.
function tileColumns({ room, family }, width, height) {
  const size = (columns) => Math.min(width / columns / 1.35, height / Math.ceil(room / columns));
  const all = Array.from({ length: room }, (_, k) => k + 1);
  const best = (choices) => choices.reduce((a, b) => (size(b) > size(a) ? b : a));
  // A parent and its children share a row, unless that makes the cards much smaller.
  const [free, aligned] = [best(all), best(all.filter((columns) => columns % family === 0))];
  return size(aligned) > 0.75 * size(free) ? aligned : free;
}

const isRoomy = (width, height) => width > 100 && height > 70;

function drawTile(parent, tile, pairs, width, height, deck) {
  const state = deck.states[tile.state], roomy = isRoomy(width, height), text = roomy ? 12 : 9.5;
  const faded = ["struck", "out"].includes(tile.tone) ? "dim" : "";
  box(parent, `tile ${tile.tone}`, 0, 0, width, height, 6);
  write(parent, `#${tile.id}`, 6, 11, "strong", text);
  write(parent, tile.tag, width - 6, 11, `end strong toned ${tile.tone}`, text);
  const body = draw(parent, "g", faded), foot = height - (roomy ? 20 : 10);
  const at = projection(deck, 6, 22, roomy ? width * 0.5 - 6 : width - 12, Math.max(6, foot - (roomy ? 24 : 36)));
  state.paths.forEach((path, route) => {
    stroke(body, `route ${toneOf(state, route)}`, polyline(path.slice(0, path.length - deck.open).map(at)), 1.3);
  });
  if (roomy) {
    const middle = (20 + foot) / 2;
    write(body, state.max, width - 6, middle - 8, "end strong", 14);
    write(body, state.total, width - 6, middle + 9, "end muted", 12);
  } else write(body, state.max, width / 2, foot - 5, "middle strong", text);
  if (tile.tone === "struck") stroke(parent, "route worse", `M8 ${height - 8}L${width - 8} 22`, 2);
  if (tile.left === null) return;
  box(parent, "card", 6, height - 8, width - 12, 4, 2);
  box(parent, "first toned", 6, height - 8, ((width - 12) * tile.left) / pairs, 4, 2);
  if (roomy) write(parent, `${grouped(tile.left)} of ${grouped(pairs)} pairs left`, 6, height - 16, "muted", 10);
}

PANELS.tiles = {
  height: (panel, width) => Math.ceil(panel.room / Math.max(1, Math.floor(width / 115))) * 92 + 18,
  draw(parent, panel, width, full, scene) {
    const height = full - 18, columns = tileColumns(panel, width, height);
    const [across, down] = [width / columns, height / Math.ceil(Math.max(panel.room, panel.tiles.length) / columns)];
    panel.tiles.forEach((tile, k) => {
      const [x, y] = [(k % columns) * across + 2, Math.floor(k / columns) * down + 2];
      const card = group(parent, x, y, "member");
      if (tile.label) card.dataset.offer = tile.label;
      drawTile(card, tile, panel.pairs, across - 7, down - 7, scene.deck);
      travel(scene, `member ${tile.id}`, card, x, y);
    });
    const figures = isRoomy(across - 7, down - 7) ? "max (bold) and total" : "max, but not the total that breaks ties";
    const bar = panel.tiles.some((tile) => tile.left !== null) ? "; its bar is the candidate set" : "";
    fit(write(parent, `A card gives ${figures}${bar}.`, 2, full - 8, "small muted"), width - 4);
  },
};
