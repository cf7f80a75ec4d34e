// Streamlit calls this at every rerun. The player, and its step, stay until the deck changes.
export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".player");
  root.player ??= new Player(root, { reserve: data.reserve });
  root.player.onPick = (pair) => setTriggerValue("pick", pair);
  root.player.onOnward = data.onward ? () => setTriggerValue("onward", true) : null;
  root.player.link = data.link;
  if (root.shown !== data.deck) root.player.open(JSON.parse(data.deck), data.step);
  root.shown = data.deck;
  return () => {
    root.player?.close();
    root.player = root.shown = null;
  };
}
