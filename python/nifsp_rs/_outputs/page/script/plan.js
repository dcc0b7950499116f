// The page's state: the saved schedule, the one being tried, and the selected and hovered jobs.
// Its events are "order" (the schedule changed, also during a drag), "settled" (a move is over),
// "selection" and "pointing" (another job is selected, or hovered).

export class Plan {
  #listeners = [];
  #history = [];
  #beforeDrag = null;

  constructor(line, { order, objective, pins, proof, movable }) {
    Object.assign(this, { line, objective, proof, movable, selected: null, pointed: null });
    this.saved = this.current = line.schedule(order);
    this.own = line.schedule(line.jobs.map((_, job) => job));
    this.pins = new Map(pins.map((job) => [job, this.saved.positions[job]]));
  }

  get changed() {
    return this.current !== this.saved;
  }

  get dragging() {
    return this.#beforeDrag !== null;
  }

  get canUndo() {
    return this.#history.length > 0;
  }

  get keepsPins() {
    return [...this.pins].every(([job, at]) => this.current.positions[job] === at);
  }

  on(events, listener) {
    this.#listeners.push([events.split(" "), listener]);
  }

  select(job) {
    this.selected = job;
    this.#tell("selection");
  }

  point(job) {
    if (job === this.pointed) return;
    this.pointed = job;
    this.#tell("pointing");
  }

  move(job, position) {
    const from = this.current.positions[job];
    const to = Math.max(0, Math.min(position, this.line.jobs.length - 1));
    if (!this.movable || from === to) return;
    const order = this.current.order.filter((other) => other !== job);
    order.splice(to, 0, job);
    this.#change(order);
  }

  restore() {
    if (this.changed) this.#change(this.saved.order);
  }

  undo() {
    if (this.canUndo && !this.dragging) this.#show(this.#history.pop());
  }

  // All the moves of one drag are undone together.
  beginDrag(job) {
    this.#beforeDrag = this.current.order;
    this.select(job);
  }

  endDrag({ keep }) {
    if (!this.dragging) return;
    const before = this.#beforeDrag;
    this.#beforeDrag = null;
    if (!keep) return this.#show(before);
    if (!sameOrder(before, this.current.order)) this.#history.push(before);
    this.#tell("settled");
  }

  #change(order) {
    if (!this.dragging) this.#history.push(this.current.order);
    this.#show(order);
  }

  #show(order) {
    this.current = sameOrder(order, this.saved.order) ? this.saved : this.line.schedule(order);
    this.#tell("order");
    if (!this.dragging) this.#tell("settled");
  }

  #tell(event) {
    for (const [events, listener] of this.#listeners) if (events.includes(event)) listener();
  }
}

function sameOrder(one, other) {
  return one.every((job, at) => job === other[at]);
}
