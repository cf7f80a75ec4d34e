// Follows a student's choices through a deck of screens: see screens.py. It knows no rule of the game.
const spelled = (words) => new URLSearchParams(Object.entries(words).filter(([, text]) => text !== "")).toString();
const identityOf = (words) => spelled(words).split("&").sort().join("&");

class Screens {
  /** The words that the student has come to, which the page may not have heard of yet. */
  wanted = null;
  /** Numbers the requests, so that a late answer takes no choice back. */
  ticket = 0;
  /** What was pressed while the wanted screen was on its way. */
  waiting = [];

  constructor(player, on) {
    const { svg } = (this.player = player), cellOf = ({ target }) => target.closest("[data-place]");
    const ifOpen = (listener) => (event) => this.wanted && listener(event);
    on(player.root, "click", ifOpen(({ target }) => this.choose("label", target.closest("[data-offer]")?.dataset.offer)));
    on(svg, "click", ifOpen((event) => this.pick(cellOf(event))));
    on(svg, "pointermove", ifOpen((event) => event.pointerType === "mouse" && svg.clientWidth >= NARROW && this.point(cellOf(event))));
    on(svg, "pointerleave", ifOpen(() => this.point(null)));
  }

  receive(deck, words, ticket) {
    const isLate = this.wanted && ticket && ticket < this.ticket;
    deck.identities = deck.steps.map(({ screen }) => identityOf({ ...words, ...screen.words }));
    if (!isLate) this.wanted = words;
    if (!deck.identities.includes(identityOf(this.wanted))) return;
    this.player.load(deck);
    this.show();
  }

  close() {
    Object.assign(this, { wanted: null, drawn: null, waiting: [], pointed: null });
    this.player.root.ariaBusy = false;
  }

  get screen() {
    return this.player.deck.steps[this.player.at].screen;
  }

  get offers() {
    return this.screen.offers.map((offer) => this.player.deck.panels[offer]);
  }

  get isBusy() {
    return this.player.root.ariaBusy === "true";
  }

  get link() {
    return spelled({ ...this.wanted, ...this.screen.unshared });
  }

  /** The step to draw. While c2 is being chosen, that is what a click would give. */
  get drawnAt() {
    const { deck, at } = this.player, isChoosing = this.pointed && deck.panels[this.screen.pick]?.label === "c2";
    const change = isChoosing && this.picking(this.pointed);
    const foreseen = change?.c2 ? deck.identities.indexOf(identityOf({ ...this.wanted, ...change })) : -1;
    return foreseen < 0 ? at : foreseen;
  }

  show() {
    const { player } = this, at = player.deck.identities.indexOf(identityOf(this.wanted));
    player.root.ariaBusy = at < 0;
    if (at < 0) return;
    const before = this.progress;
    player.at = at;
    [this.progress] = this.screen.progress;
    this.draw(this.drawn ? motionOr(MOTION_MS) : 0, this.progress === before + 1);
    if (this.waiting.length) this.whenShown(this.waiting.shift());
  }

  /** Drawing the same again would swallow a click that has begun. */
  draw(motion = 0, forwards = false) {
    const { deck, at } = this.player, drawn = `${deck.identities[at]} ${deck.identities[this.drawnAt]}`;
    if (drawn !== this.drawn) this.player.render(motion, forwards);
    this.drawn = drawn;
  }

  go(change) {
    const words = { ...this.wanted, ...change };
    this.pointed = null;
    if (identityOf(words) !== identityOf(this.wanted)) this.player.change({ ...(this.wanted = words), ticket: ++this.ticket });
    this.show();
  }

  /** `change` gives other words, or nothing. It is called once the screen that it is meant for is there. */
  whenShown(change) {
    if (this.isBusy) this.waiting.push(change);
    else this.go(change());
  }

  choose(name, value) {
    if (value) this.whenShown(() => this.offers.find((offer) => offer[name] === value)?.words);
  }

  seek(value) {
    const { label, words } = this.player.deck.panels[this.screen.slider];
    this.go({ ...words, [label]: value < this.screen.progress[1] ? String(value) : "" });
  }

  get cells() {
    return [...this.player.svg.querySelectorAll(".cell[tabindex]")];
  }

  /** What a click on a city changes. On the map the depot stands for all its copies in S, so each click takes the next. */
  picking({ place, position }) {
    const pick = this.player.deck.panels[this.screen.pick], { c1, c2 } = this.wanted;
    if (!pick) return null;
    const copies = position ? [position] : this.cells.filter(({ dataset }) => dataset.place === place).map(({ dataset }) => dataset.position);
    const again = copies.indexOf(c2 || c1);
    if (again >= 0 && copies.length > 1) return { [c2 ? "c2" : "c1"]: copies[(again + 1) % copies.length], hint: "" };
    if (again >= 0 && !c2) return { c1: "", hint: "" };
    const first = pick.label === "c1" ? copies[0] : (copies.find((at) => Number(at) > c1) ?? copies.at(-1));
    return { ...pick.words, [pick.label]: first };
  }

  pick(node) {
    if (node) this.whenShown(() => this.picking(node.dataset));
  }

  point(node) {
    this.pointed = node?.dataset;
    if (!this.isBusy) this.draw();
  }

  /** Says whether the key was one of ours. */
  press({ key, ctrlKey, metaKey, shiftKey }, target) {
    const { cells } = this, at = cells.indexOf(target);
    const moves = { ArrowLeft: Math.max(at, 0) - 1, ArrowRight: at + 1, Home: 0, End: -1 };
    const plain = key.length > 1 ? key : key.toLowerCase(), name = ctrlKey || metaKey ? plain === "z" && (shiftKey ? "r" : "u") : plain;
    if (cells.length && name in moves && target !== this.player.slider) {
      const cell = cells.at(moves[name] % cells.length);
      cell.focus();
      this.player.light("hot", cell.dataset.place);
      this.point(cell);
    } else if (at >= 0 && ["Enter", " "].includes(name)) this.pick(target);
    else if (name === "Enter" && target.closest("button, summary, a, [role=button]") && target.ariaDisabled !== "true") return false;
    else if (this.isBusy ? /^(\w|Enter|Escape)$/.test(name) : this.offers.some((offer) => offer.key === name)) this.choose("key", name);
    else return false;
    return true;
  }

  /** Tab stops at one cell of S, and the arrows go on from there. */
  letCellsFocus(focused) {
    for (const cell of this.player.svg.querySelectorAll(".cell")) {
      const { place, position } = cell.dataset, isCurrent = position === (focused ?? "0");
      const ariaLabel = `${this.player.deck.labels[place]}, at position ${position}`;
      Object.assign(cell, { role: "button", tabIndex: isCurrent ? 0 : -1, ariaLabel });
      if (position !== focused) continue;
      cell.focus({ preventScroll: true });
      if (cell.matches(":focus-visible")) this.player.light("hot", place);
    }
  }

  renderControls() {
    const { player } = this;
    for (const row of player.root.querySelectorAll("[data-row]")) {
      const offers = this.wanted ? this.offers.filter((offer) => offer.row === row.dataset.row) : [];
      // Buttons are used again, and so keep the focus.
      while (row.children.length < offers.length) row.append(document.createElement("button"));
      while (row.children.length > offers.length) row.lastChild.remove();
      offers.forEach(({ label, key, words, is_on, look }, k) => {
        const title = key ? `${label} (${key.length > 1 ? key : key.toUpperCase()})` : "";
        const state = { ariaDisabled: !words, ariaPressed: is_on, ariaKeyShortcuts: key };
        Object.assign(row.children[k], { textContent: label, title, className: look ?? "" }, state).dataset.offer = label;
      });
      row.hidden = !offers.length;
    }
    player.slider.hidden = this.wanted && !this.screen.slider;
    if (!this.wanted) return;
    const [value, max, text] = this.screen.progress;
    Object.assign(player.slider, { max, value });
    Object.assign(player.find(".count"), { textContent: text, style: "" });
  }
}
