// The table of salesmen and their stops. Python writes its markup, with users' text escaped.

export default function ({ data, parentElement, setTriggerValue }) {
  const box = (parentElement.roster ??= parentElement.appendChild(document.createElement("div")));
  // Even for the same markup: an earlier `setTriggerValue` may report to a fragment that is gone.
  const pick = ({ target }) => {
    const row = target.closest("[data-code]");
    if (row) setTriggerValue("pick", Number(row.dataset.code));
  };
  box.onclick = pick;
  box.onkeydown = (event) => ["Enter", " "].includes(event.key) && (event.preventDefault(), pick(event));
  if (box.markup === data) return;
  const focused = box.contains(document.activeElement) && document.activeElement.dataset.code;
  box.className = "roster";
  box.innerHTML = box.markup = data;
  if (focused) box.querySelector(`[data-code="${focused}"]`)?.focus({ preventScroll: true });

  const chosen = [...box.querySelectorAll("[aria-selected=true]")].at(-1);
  if (chosen) {
    const above = chosen.getBoundingClientRect().top - box.getBoundingClientRect().top;
    if (above < 0 || above > box.clientHeight - 60) box.scrollTop += above - box.clientHeight / 3;
  }
}
