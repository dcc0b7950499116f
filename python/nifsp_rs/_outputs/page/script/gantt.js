// Drawing the chart: the axis, the machines and their bars.
import { axisMarks } from "./axis.js";
import { drawStrips } from "./strips.js";
import { positionAt } from "./viewport.js";

const BAR_INK = "#18202b"; // Bars are pale in both themes.
const BAR_EDGE = "#18202b66";
const BAR_FLAG = "#b3121b";
// A machine is drawn as one strip of colour if its bars would be thinner than this many pixels,
// or the chart would have too many. Up to FEW_BARS in a row are always drawn as bars.
const THINNEST_BAR = 4;
const MOST_BARS = 2500;
const FEW_BARS = 10;

export function labelWidth(pen, line) {
  pen.font(13, 600);
  return Math.ceil(Math.max(58, ...line.machines.map((name) => pen.measure(name) + 12))) + 12;
}

export function drawGantt(pen, view, plan, clock) {
  const { line, current } = plan;
  drawMachineNames(pen, view, current);
  pen.inPlot(view, () => {
    drawAxis(pen, view, clock);
    const hatching = line.changeovers && pen.hatching();
    const most = Math.min(
      MOST_BARS / line.machines.length,
      (view.right - view.left) / THINNEST_BAR,
    );
    const dense = [];
    line.machines.forEach((_, machine) => {
      const [first, last] = [view.from, view.tickAt(view.width)].map((tick) =>
        positionAt(current, machine, tick),
      );
      if (last - first > Math.max(most, FEW_BARS)) dense.push(machine);
      else
        for (let at = first; at <= last; at++)
          drawOperation(pen, view, current, machine, at, hatching);
    });
    drawStrips(pen, view, current, dense);
    line.noIdle.forEach((strict, machine) => strict && drawRun(pen, view, current, machine));
    if (line.due) drawLateLane(pen, view, current, clock);
    if (plan.changed) drawMarker(pen, view, plan.saved.makespan, "Saved plan", pen.theme.accent);
  });
}

// A dashed line down the chart, with a caption on the side that has room.
export function drawMarker(pen, view, ticks, caption, colour, y = view.top + 10) {
  const x = view.x(ticks);
  if (x < view.left || x > view.width) return;
  pen.line(
    [
      [x, view.top],
      [x, view.height],
    ],
    colour,
    1.5,
    [5, 3],
  );
  pen.font(11, 600);
  const width = pen.measure(caption) + 10;
  const left = x + width > view.width ? x - width : x;
  pen.box(left, y - 9, width, 18, colour);
  pen.text(caption, left + width / 2, y + 0.5, pen.theme.surface);
}

export function drawBar(pen, view, schedule, machine, at) {
  const job = schedule.order[at];
  const [y, height] = view.band(machine);
  const [left, right] = span(view, schedule.start(machine, at), schedule.end[machine][at]);
  const width = right - left;
  pen.box(left, y, width, height, schedule.line.colours[job]);
  if (width < 2 || height < 6) return;
  // An outline is several times slower than one edge, and low bars mean that there are many.
  if (height > 20) pen.frame(left, y, width, height, BAR_EDGE, 1);
  else pen.box(Math.round(right) - 1, y, 1, height, BAR_EDGE);
  if (schedule.lateness(job) > 0n) {
    const size = Math.min(11, width, height / 2);
    pen.shape(
      [
        [right - size, y],
        [right, y],
        [right, y + size],
      ],
      BAR_FLAG,
    );
  }
  if (width > 9 && height >= 11) {
    const [from, to] = [Math.max(left, view.left), Math.min(right, view.width)];
    labelBar(
      pen,
      schedule.line.jobs[job],
      String(at + 1),
      (from + to) / 2,
      y + height / 2,
      to - from - 5,
      height,
    );
  }
}

// The x of a start and an end, clamped to just outside the canvas however far it is zoomed.
export function span(view, start, end) {
  const near = (x) => Math.max(view.left - 20, Math.min(x, view.width + 20));
  return [near(view.x(start)), near(view.x(end))];
}

// A tall bar has the job's position above its name.
function labelBar(pen, name, position, x, y, room, height) {
  const tall = height >= 28;
  pen.font(height < 16 ? 10 : 11);
  const withName = pen.measure(name) <= room || (room > 40 && height >= 16);
  if (withName) pen.text(pen.shortened(name, room), x, y + (tall ? 8 : 0.5), BAR_INK);
  if (!tall) return;
  pen.font(11, 700);
  if (pen.measure(position) <= room + 4) pen.text(position, x, y + (withName ? -6 : 0.5), BAR_INK);
}

function drawOperation(pen, view, schedule, machine, at, hatching) {
  const length = schedule.changeover[machine][at];
  if (length) {
    const [y, height] = view.band(machine);
    const start = schedule.end[machine][at - 1];
    const [left, right] = span(view, start, start + length);
    pen.box(left, y, right - left, height, hatching);
  }
  drawBar(pen, view, schedule, machine, at);
}

// The frame around the unbroken run of a no-idle machine.
function drawRun(pen, view, schedule, machine) {
  const [y, height] = view.band(machine);
  const [left, right] = span(view, schedule.start(machine, 0), schedule.end[machine].at(-1));
  const thickness = height > 20 ? 2 : Math.max(height / 12, 0.5);
  if (height >= 3) pen.frame(left, y, right - left, height, pen.theme.ink, thickness);
}

function drawMachineNames(pen, view, schedule) {
  const { line } = schedule;
  const { ink, muted, stripe } = pen.theme;
  const every = Math.ceil(13 / view.rowHeight);
  const roomy = view.rowHeight >= 32;
  line.machines.forEach((name, machine) => {
    if (machine % every) return;
    const top = view.top + machine * view.rowHeight;
    const y = top + view.rowHeight / 2;
    const strict = line.noIdle[machine];
    if (machine % 2 === 0 && every === 1) pen.box(0, top, view.width, view.rowHeight, stripe);
    pen.font(roomy ? 13 : 11, strict ? 600 : 400);
    const room = view.left - (strict && !roomy ? 24 : 12);
    pen.text(pen.shortened(name, room, 3), 8, strict && roomy ? y - 7 : y, ink, "left");
    if (strict && roomy) {
      pen.font(11);
      pen.text("no-idle", 8, y + 9, muted, "left");
    } else if (strict) {
      pen.frame(view.left - 14, y - 3, 8, 6, ink, 1.5);
    }
  });
  pen.font(11);
  if (line.due)
    pen.text(schedule.late.length ? "Late" : "None late", 8, view.bottom + 13, muted, "left");
}

function drawAxis(pen, view, clock) {
  const { ink, muted, rule } = pen.theme;
  const marks = axisMarks(clock, view.from, view.to, view.right - view.left);
  marks.forEach(({ tick, label, caption, strong }, at) => {
    const x = Math.round(view.x(tick));
    pen.box(
      x,
      strong ? 4 : view.top - 17,
      1,
      view.bottom - (strong ? 4 : view.top - 17),
      strong ? muted : rule,
    );
    pen.font(11);
    if (x + 4 + pen.measure(label) <= view.width)
      pen.text(label, x + 4, view.top - 10, muted, "left");
    pen.font(12, 600);
    const next = marks.slice(at + 1).find((mark) => mark.caption);
    const room = (next ? view.x(next.tick) : view.width) - x - 6;
    if (caption && pen.measure(caption) <= room) pen.text(caption, x + 4, 12, ink, "left");
  });
  if (clock.unit && !marks.some((mark) => mark.caption)) {
    pen.text(
      `Time in ${clock.unit === "h:mm" ? "hours" : clock.unit}`,
      view.left + 4,
      12,
      ink,
      "left",
    );
  }
}

// A triangle where each late job finishes, with its lateness where there is room.
function drawLateLane(pen, view, schedule, clock) {
  const y = view.bottom + 13;
  let taken = view.left - 6;
  pen.font(11, 600);
  for (const job of schedule.late) {
    const x = view.x(schedule.finish(job));
    if (x < taken + 4 || x > view.width) continue;
    pen.shape(
      [
        [x - 5, y + 4],
        [x + 5, y + 4],
        [x, y - 6],
      ],
      pen.theme.bad,
    );
    const text = x - taken > 30 && clock.change(schedule.lateness(job));
    if (text && pen.measure(text) + 16 < x - taken)
      pen.text(text, x - 8, y, pen.theme.bad, "right");
    taken = x;
  }
}
