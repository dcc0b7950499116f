// Times a sequence of jobs, independently of the core. The tests check that the two agree.
// Times are whole ticks in BigInts, as the core counts to 2^60 and a Number is exact only to 2^53.

const ticksOf = (text) => BigInt64Array.from(text.split(" "), BigInt);
const sum = (values) => values.reduce((total, value) => total + value, 0n);

export class Line {
  constructor(data) {
    this.jobs = data.jobs;
    this.machines = data.machines;
    this.noIdle = data.noIdle;
    this.families = data.families;
    this.colours = data.colours;
    this.channels = data.colours.map((colour) =>
      colour.match(/\w\w/g).map((hex) => parseInt(hex, 16)),
    );
    this.times = data.times.map(ticksOf); // [machine][job]
    this.busy = this.times.map(sum);
    this.due = data.due && data.due.map((due) => (due === null ? null : BigInt(due)));
    this.changeovers = data.changeovers && new Changeovers(data.changeovers);
  }

  // Its arrays are indexed by position in `order`, not by job: `end[machine][position]`.
  schedule(order) {
    const cells = this.changeovers?.cells(order);
    const none = new BigInt64Array(order.length);
    const changeover = this.machines.map((_, at) => this.changeovers?.lengths(at, cells) ?? none);
    const end = [];
    this.machines.forEach((_, at) =>
      end.push(this.ends(at, order, end[at - 1] ?? none, changeover[at])),
    );
    return new Schedule(this, order, end, changeover);
  }

  ends(machine, order, arrival, changeover) {
    const times = this.times[machine];
    const end = new BigInt64Array(order.length);
    let free = 0n;
    for (let at = 0; at < order.length; at++) {
      free += changeover[at];
      end[at] = free = (free > arrival[at] ? free : arrival[at]) + times[order[at]];
    }
    // A no-idle machine keeps its last end, and closes its gaps by starting later.
    if (this.noIdle[machine]) {
      for (let at = order.length - 1; at > 0; at--) {
        end[at - 1] = end[at] - times[order[at]] - changeover[at];
      }
    }
    return end;
  }
}

class Changeovers {
  constructor({ kinds, size, pairs, tables, tableOf }) {
    Object.assign(this, { kinds, size, tableOf, tables: tables.map(ticksOf) });
    // Tables too large to embed are cut down to the cells in `pairs`: those that the saved sequence
    // and the rows' own use. Jobs cannot then be moved.
    this.pairs = pairs && new Map(pairs.map((pair, index) => [pair, index]));
  }

  cells(order) {
    const pair = (job, at) => this.kinds[order[at]] * this.size + this.kinds[job];
    const cells = order.slice(1).map(pair);
    return this.pairs ? cells.map((cell) => this.pairs.get(cell)) : cells;
  }

  lengths(machine, cells) {
    const table = this.tables[this.tableOf[machine]];
    if (!table) return null;
    const lengths = new BigInt64Array(cells.length + 1);
    cells.forEach((cell, at) => (lengths[at + 1] = table[cell]));
    return lengths;
  }
}

class Schedule {
  constructor(line, order, end, changeover) {
    Object.assign(this, { line, order, end, changeover });
    this.positions = new Int32Array(order.length);
    order.forEach((job, at) => (this.positions[job] = at));
    this.late = order.filter((job) => this.lateness(job) > 0n);
    this.makespan = end.at(-1).at(-1);
    this.flowtime = sum(end.at(-1));
    this.tardiness = sum(this.late.map((job) => this.lateness(job)));
    this.changing = changeover.map((lengths) => (line.changeovers ? sum(lengths) : 0n));
    this.changeovers = sum(this.changing);
  }

  start(machine, at) {
    return this.end[machine][at] - this.line.times[machine][this.order[at]];
  }

  finish(job) {
    return this.end.at(-1)[this.positions[job]];
  }

  // Negative for a job that is early, and null for one without a due date.
  lateness(job) {
    const due = this.line.due?.[job] ?? null;
    return due === null ? null : this.finish(job) - due;
  }

  machine(at) {
    const [on, off] = [this.start(at, 0), this.end[at].at(-1)];
    const changing = this.changing[at];
    return { on, off, changing, waiting: off - on - this.line.busy[at] - changing };
  }
}
