// Steps through a deck. It computes nothing about routes: every step came from Python.
const VERDICTS = {
  kept: "✓ Kept", refused: "✕ Not kept", better: "▲ Better", same: "= The same routes", equal: "= As fit", worse: "▼ Worse",
  fitter: "✓ CSA would keep it", unfit: "✕ CSA would not keep it", optimal: "★ Optimal", right: "✓ Right", wrong: "✕ Not quite",
};
const OWN_KEYS = "input:not([type=radio], [type=checkbox]), select, textarea, canvas, [role=slider], [role=listbox], [role=tab]";
const KEYS = { ArrowLeft: "back", ArrowRight: "next", Home: "start", End: "end", p: "play" };
const MOTION_MS = 650;
const ADDRESS_MS = 110; // Safari allows ten changes of the address a second.
const DESIGN_SIZE = [1060, 560];
const motionOr = (duration) => (matchMedia("(prefers-reduced-motion)").matches ? 0 : duration);

class Player {
  /**
   * For a page that is drawn again and again. The player, and its step, stay until the deck or the address changes.
   * `words` are those of the address, and `onward` is the label and the words of the button at the end.
   * `change` asks for other words, and `ticket` says which request this answers.
   */
  static mount(root, { deck, reserve, words, onward, ticket }, change) {
    const { step = 1, ...others } = words ?? {}, link = new URLSearchParams(others).toString();
    const player = Object.assign((root.player ??= new Player(root, { reserve })), { words, onward, change });
    const opened = `${link} ${step} ${deck}`;
    if (words && !words.step) player.screens.receive(JSON.parse(deck), words, ticket);
    else if (player.opened !== opened) player.open(JSON.parse(deck), step - 1, link);
    player.opened = opened;
    player.noteStep();
    return () => (root.player = root.player?.close());
  }

  /** `reserve` is how much of the window's height the page needs for itself. */
  constructor(root, { reserve }) {
    Object.assign(this, { root, reserve, positions: new Map(), listening: new AbortController() });
    this.find = (selector) => root.querySelector(selector);
    [this.svg, this.slider] = [this.find(".stage"), this.find("input")];
    const on = (target, type, listener, capture = false) => {
      target.addEventListener(type, listener, { capture, signal: this.listening.signal });
    };
    this.screens = new Screens(this, on);
    on(root, "click", ({ target }) => this.act(target.dataset.do));
    on(this.slider, "input", () => (this.screens.wanted ? this.screens : this).seek(this.slider.valueAsNumber));
    on(this.svg, "pointerover", ({ target }) => this.light("hot", target.closest("[data-place]")?.dataset.place));
    on(this.svg, "pointerleave", () => this.light("hot"));
    on(this.svg, "click", ({ target }) => this.pick(target.closest("[data-place]")));
    on(this.svg, "click", ({ target }) => this.enlarge(target.closest(".enlarger")));
    on(this.svg, "keydown", ({ target, key }) => key === "Enter" && this.enlarge(target.closest(".enlarger")));
    on(this.find(".save"), "toggle", () => this.pause());
    on(document, "keydown", (event) => this.press(event), true);
    on(document, "focusin", ({ target }) => (this.cameByKey = target.matches(":focus-visible")));
    on(window, "resize", () => this.render());
    this.resizes = new ResizeObserver(() => this.svg.clientWidth !== this.drawnWidth && requestAnimationFrame(() => this.render()));
    this.resizes.observe(this.find(".frame"));
  }

  /** `link` is the query of an address that opens this deck. The browser's address then follows the steps. */
  open(deck, step = 0, link = null) {
    this.screens.close();
    this.load(deck);
    Object.assign(this, { link, at: -1 });
    this.seek(step);
    this.path = location.pathname;
    if (link) history.replaceState(history.state, "", this.address);
  }

  load(deck) {
    deck.extent = [0, 1].map((axis) => deck.points.reduce((most, point) => Math.max(most, point[axis]), 1));
    Object.assign(this, { deck, link: null, script: deck, enlarged: null });
    this.pause();
  }

  get address() {
    if (this.screens.wanted) return `${location.origin}${location.pathname}?${this.screens.link}`;
    return `${location.origin}${this.path}?${this.link}&step=${this.at + 1}`;
  }

  noteStep() {
    clearTimeout(this.noting);
    this.noting = setTimeout(() => {
      // The address may have gone on to another deck, which is still being made.
      const isOurs = !location.search || location.search.startsWith(`?${this.link}&step=`);
      if (this.link && isOurs && location.pathname === this.path) history.replaceState(history.state, "", this.address);
    }, ADDRESS_MS);
  }

  close() {
    clearTimeout(this.noting);
    this.pause();
    this.listening.abort();
    this.resizes.disconnect();
  }

  act(action) {
    const { steps } = this.script, landmark = (step, k) => step.landmark && k > this.at;
    const actions = {
      back: () => this.seek(this.at - 1),
      next: () => this.seek(this.at + 1),
      start: () => this.seek(0),
      end: () => this.seek(steps.length - 1),
      jump: () => this.seek(steps.some(landmark) ? steps.findIndex(landmark) : steps.length - 1),
      play: () => (this.timer ? this.pause() : this.play()),
      detail: () => this.switchTo(this.deck.details[steps[this.at].detail], Infinity),
      leave: () => this.switchTo(this.deck, this.cameFrom),
      project: () => (document.fullscreenElement ? document.exitFullscreen() : this.root.requestFullscreen()),
      onward: () => this.change(this.onward[1]),
      questions: () => this.change({ ...this.words, step: "", questions: 1 }),
      link: () => this.copyLink(),
      svg: () => this.save("svg"),
      png: () => this.save("png"),
    };
    actions[action]?.();
  }

  press(event) {
    const target = event.composedPath()[0];
    // A list keeps the focus after a choice, but while closed it has no use for ← and →.
    const isClosedList = target.ariaExpanded === "false" || target === this.find(".speed");
    const isTheirs = target.closest?.(OWN_KEYS) && target !== this.slider && !(isClosedList && event.key.startsWith("Arrow"));
    // The row of lessons keeps the focus after a click too, but needs ← and → only if the keyboard led there.
    const isInTheRow = target.role === "radio" && this.cameByKey;
    if (isTheirs || isInTheRow || event.altKey || !this.svg.clientWidth) return;
    if (this.screens.wanted ? !this.screens.press(event, target) : !KEYS[event.key] || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    if (!this.screens.wanted) this.act(event.shiftKey && event.key === "ArrowRight" && this.script.jump ? "jump" : KEYS[event.key]);
  }

  switchTo(script, step) {
    Object.assign(this, { script, cameFrom: this.at, at: -1, enlarged: null });
    this.seek(step);
    this.find(`[data-do=${script === this.deck ? "detail" : "leave"}]`).focus();
  }

  seek(step) {
    this.pause();
    this.go(step, MOTION_MS);
  }

  go(step, motion) {
    const from = this.at;
    this.at = clamp(step, 0, this.script.steps.length - 1);
    this.render(from >= 0 && Math.abs(this.at - from) === 1 ? motionOr(motion) : 0, this.at > from);
    this.noteStep();
  }

  play() {
    const last = this.script.steps.length - 1;
    const tick = (step) => {
      const wait = this.script.pace / this.find(".speed").value;
      // A screen shows about 60 pictures a second, so faster play skips steps.
      this.timer = setTimeout(() => tick(this.at + Math.ceil(16 / wait)), Math.max(16, wait));
      this.go(step, wait > 150 ? Math.min(MOTION_MS, 0.8 * wait) : 0);
      if (this.at === last) this.pause();
    };
    this.find("[data-do=play]").textContent = "Pause";
    this.find(".say").ariaLive = "off";
    tick(this.at === last ? 0 : this.at + 1);
  }

  pause() {
    this.timer = clearTimeout(this.timer);
    this.find("[data-do=play]").textContent = "Play";
    this.find(".say").ariaLive = "polite";
  }

  light(name, place) {
    for (const node of this.svg.querySelectorAll("[data-place]")) node.classList.toggle(name, node.dataset.place === place);
  }

  enlarge(button) {
    if (!button) return;
    this.enlarged = this.enlarged === null ? Number(button.dataset.panel) : null;
    this.render();
  }

  /** Positions count in the deck's first S, whichever picture was clicked. */
  pick(node) {
    if (!node || !this.script.picks) return;
    const { states, panels, depot } = this.deck, place = Number(node.dataset.place);
    const sequence = states[panels[this.script.steps[0].main[0]].state].paths.flatMap((path) => path.slice(0, -1));
    const cell = Number(node.dataset.position);
    const anyCopy = place === depot && this.picked !== null ? sequence.lastIndexOf(place) : sequence.indexOf(place);
    const position = sequence[cell] === place ? cell : anyCopy, first = this.picked;
    const [[one, other], step] = this.script.picks;
    this.pause();
    this.render();
    if (first === null) {
      this.picked = position;
      this.light("picked", node.dataset.place);
      this.find(".say").textContent = `You chose ${this.deck.labels[place]} as “${one}”; now click “${other}”.`;
    } else if (first !== position) this.change({ [one]: first, [other]: position, step });
  }

  async copyLink() {
    try {
      await navigator.clipboard.writeText(this.address);
      this.find("[data-do=link]").textContent = "Copied";
    } catch {
      prompt("A link to this:", this.address); // Over plain HTTP a page may not use the clipboard.
    }
  }

  save(extension) {
    const name = `${this.deck.title}-step-${this.at + 1}`.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
    const figure = this.figures[this.find(".save select").selectedIndex];
    saveFigure(figure, getComputedStyle(this.root).backgroundColor, name, extension);
    this.find(".save").open = false;
  }

  render(motion = 0, forwards = false) {
    const { root, script, deck } = this, pixels = this.svg.clientWidth;
    if (!deck || !pixels) return;
    const step = script.steps[this.screens.wanted ? this.screens.drawnAt : this.at], room = innerHeight - (root.matches(":fullscreen") ? 16 : this.reserve);
    const zoom = Math.max(1, Math.min(pixels / DESIGN_SIZE[0], room / DESIGN_SIZE[1]));
    root.style.setProperty("--zoom", zoom);
    root.classList.toggle("narrow", pixels < NARROW);
    root.classList.toggle("picking", Boolean(script.picks || step.screen?.pick));
    root.classList.toggle("choosing", Boolean(step.screen));
    this.renderControls(step);
    this.screens.renderControls();
    const focused = root.getRootNode().activeElement?.dataset.position;
    const above = this.svg.getBoundingClientRect().top - root.getBoundingClientRect().top;
    const scene = { deck, motion, forwards, enlarged: this.enlarged, was: this.positions, is: new Map() };
    this.figures = drawStep(this.svg, script, step, pixels / zoom, (room - above) / zoom - GAP, scene);
    if (step.screen?.pick) this.screens.letCellsFocus(focused);
    this.find(".save select").replaceChildren(...this.figures.map((figure) => new Option(figureName(figure, deck))));
    Object.assign(this, { positions: scene.is, drawnWidth: pixels, picked: null });
    Object.assign(root.dataset, { title: script.title, step: this.at, steps: script.steps.length });
  }

  renderControls(step) {
    const { script } = this, count = script.steps.length, button = (action) => this.find(`[data-do=${action}]`);
    Object.assign(this.slider, { max: count - 1, value: this.at });
    this.find(".count").textContent = `${grouped(this.at + 1)} / ${grouped(count)}`;
    this.find(".count").style.minWidth = `${2 * grouped(count).length + 2}ch`;
    this.find(".say").textContent = step.say;
    this.find(".asked").textContent = step.asked ?? "";
    const verdict = { textContent: VERDICTS[step.verdict], className: `verdict ${step.verdict}`, hidden: !step.verdict };
    Object.assign(this.find(".verdict"), verdict);
    Object.assign(button("jump"), { textContent: script.jump, hidden: !script.jump });
    button("detail").hidden = step.detail === undefined;
    const hasEnded = step.screen ? step.screen.has_ended : this.at === count - 1, canAsk = this.link && !step.screen;
    Object.assign(button("onward"), { textContent: this.onward?.[0], hidden: !this.onward || !hasEnded, className: canAsk ? "" : "primary" });
    for (const one of this.root.querySelectorAll("[data-do=questions]")) one.hidden = !canAsk || Boolean(one.className) !== hasEnded;
    Object.assign(button("link"), { textContent: "Link", hidden: !(this.link || step.screen) || script !== this.deck });
    button("leave").hidden = script === this.deck;
    button("back").ariaDisabled = this.at === 0;
    for (const action of ["next", "jump", "end"]) button(action).ariaDisabled = this.at === count - 1;
    this.svg.ariaLabel = script.title;
  }
}
