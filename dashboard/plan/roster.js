// The table of salesmen and their stops. Python writes its markup, with users' text escaped.

const SLACK = 5; // Pixels that a press may move and still be a click.
const EDGE = 28; // Nearer than this to the top or the bottom, a drag scrolls the table.

// A row's `data-position` is its place among its route's stops. Only rows with a grip can move.
function dropAt(box, row, x, y) {
  const under = document.elementFromPoint(x, y)?.closest("[data-salesman]");
  if (!under || !box.contains(under) || under === row) return null;
  const salesman = Number(under.dataset.salesman);
  const isOwn = under.dataset.salesman === row.dataset.salesman;
  if (under.tagName !== "TR") return isOwn ? null : { under, look: "into", salesman, position: null };
  const { top, height } = under.getBoundingClientRect();
  const isBelow = y > top + height / 2;
  if (!isBelow && !under.querySelector(".grip")) return null;
  const gap = Number(under.dataset.position) + isBelow;
  const position = gap - (isOwn && gap > Number(row.dataset.position));
  return { under, look: isBelow ? "below" : "above", salesman, position };
}

// By pointer events, since HTML's own dragging does not work under a finger.
function drag(box, press, report) {
  const row = press.target.closest("tr:has(.grip)");
  if (!row || press.button || (press.pointerType !== "mouse" && !press.target.closest(".grip"))) return;
  const listening = new AbortController();
  let at = press, drop = null, timer = null;
  const aim = () => {
    const { top, bottom } = box.getBoundingClientRect();
    box.scrollTop += 6 * ((at.clientY > bottom - EDGE) - (at.clientY < top + EDGE));
    drop?.under.removeAttribute("data-drop");
    drop = dropAt(box, row, at.clientX, at.clientY);
    drop?.under.setAttribute("data-drop", drop.look);
  };
  const end = (event) => {
    listening.abort();
    clearInterval(timer);
    row.classList.remove("dragged");
    drop?.under.removeAttribute("data-drop");
    box.wasDragged = timer !== null;
    if (drop && event.type === "pointerup") report(row, drop.salesman, drop.position);
  };
  const on = (type, listener) => addEventListener(type, listener, { signal: listening.signal });
  on("pointermove", (event) => {
    at = event;
    if (timer === null && Math.hypot(at.clientX - press.clientX, at.clientY - press.clientY) < SLACK) return;
    timer ??= setInterval(aim, 30);
    row.classList.add("dragged");
    aim();
  });
  on("pointerup", end);
  on("pointercancel", end);
  on("keydown", (event) => event.key === "Escape" && end(event));
}

export default function ({ data, parentElement, setTriggerValue }) {
  const box = (parentElement.roster ??= parentElement.appendChild(document.createElement("div")));
  // Even for the same markup: an earlier `setTriggerValue` may report to a fragment that is gone.
  const pick = ({ target }) => {
    const row = target.closest("[data-code]");
    if (row) setTriggerValue("pick", Number(row.dataset.code));
  };
  const move = (row, salesman, position) => setTriggerValue("move", [Number(row.dataset.code), salesman, position]);
  box.onclick = (event) => box.wasDragged || pick(event);
  box.onpointerdown = (press) => ((box.wasDragged = false), drag(box, press, move));
  box.onkeydown = (event) => {
    const row = event.target.closest("tr[data-position]:has(.grip)");
    const step = event.altKey && { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (row && step) move(row, Number(row.dataset.salesman), Number(row.dataset.position) + step);
    else if (["Enter", " "].includes(event.key)) pick(event);
    else return;
    event.preventDefault();
  };
  if (box.markup === data) return;
  const focused = box.contains(document.activeElement) && document.activeElement.dataset.code;
  box.className = "roster";
  box.innerHTML = box.markup = data;
  if (focused) box.querySelector(`[data-code="${focused}"]`)?.focus({ preventScroll: true });

  const chosen = [...box.querySelectorAll("[aria-selected=true]")].at(-1);
  if (chosen) {
    // A route's past must not push the rest of it out of sight.
    const wanted = chosen.nextElementSibling?.querySelector(".past + :not(.past)") ?? chosen;
    const above = wanted.getBoundingClientRect().top - box.getBoundingClientRect().top;
    if (above < 0 || above > box.clientHeight - 60) box.scrollTop += above - box.clientHeight / 3;
  }
}
