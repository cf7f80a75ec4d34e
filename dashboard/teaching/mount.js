// Streamlit calls this at every rerun. The player, and its step, stay until the deck or the address changes.
export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".player");
  root.player ??= new Player(root, { reserve: data.reserve });
  root.player.onPick = (pair) => setTriggerValue("pick", pair);
  root.player.onOnward = data.onward ? () => setTriggerValue("onward", true) : null;
  const opened = `${data.link} ${data.step} ${data.deck}`;
  if (root.opened !== opened) root.player.open(JSON.parse(data.deck), data.step, data.link);
  root.opened = opened;
  root.player.noteStep();
  return () => {
    root.player?.close();
    root.player = root.opened = null;
  };
}
