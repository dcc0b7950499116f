// The marks of the time axis: round numbers, or round times on the plant's clock.

const DAY = 86400;
const CLOCK_STEPS = [
  1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200,
];
const DAY_STEPS = [DAY, 2 * DAY, 7 * DAY, 14 * DAY, 28 * DAY];
const A_MONDAY = 4 * DAY * 1000; // 5 January 1970, so that weekly marks fall on Mondays.

// The marks from tick `from` to tick `to` on an axis of `width` pixels. Each is {tick, label,
// caption, strong}: the caption names a new day or year, whose first mark is drawn strong.
export function axisMarks(clock, from, to, width) {
  const span = (to - from) * clock.msPerTick;
  const dated = clock.periods && span > 2000 && to * clock.msPerTick < 1e15;
  return (dated ? dateMarks : numberMarks)(clock, from, to, width);
}

function numberMarks(clock, from, to, width) {
  const least =
    ((to - from) / width) * Math.max(70, 9 * String(Math.round(to / clock.scale)).length + 24);
  const seconds = (least * clock.msPerTick) / 1000;
  const round =
    ["minutes", "seconds", "h:mm"].includes(clock.unit) &&
    CLOCK_STEPS.find((step) => step >= seconds);
  let step =
    round && seconds > 1
      ? (round * 1000) / clock.msPerTick
      : roundUp(least / clock.scale) * clock.scale;
  if (clock.scale === 1) step = Math.max(Math.round(step), 1);
  return multiples(step, from, to).map((tick) => ({
    tick,
    label: clock.number(Number((tick / clock.scale).toPrecision(15)) * clock.scale),
  }));
}

function dateMarks(clock, from, to, width) {
  const [first, last] = [from * clock.msPerTick, to * clock.msPerTick];
  const least = ((last - first) / 1000 / width) * 64;
  const seconds =
    CLOCK_STEPS.find((step) => step >= least) ??
    DAY_STEPS.find((step) => step >= 1.3 * least) ??
    roundUp(least / (4 * DAY)) * 7 * DAY;
  const marks = clock.periods.flatMap(([begin, shift], at) => {
    const end = Math.min(last, (clock.periods[at + 1]?.[0] ?? Infinity) - 1);
    const offset = shift - A_MONDAY;
    const steps = multiples(1000 * seconds, Math.max(first, begin) + offset, end + offset);
    return steps.map((step) => ({
      tick: (step - offset) / clock.msPerTick,
      wall: step + A_MONDAY,
    }));
  });
  const labels = (wall) =>
    seconds < DAY
      ? [clock.time(wall), clock.day(wall)]
      : [clock.day(wall, false), String(new Date(wall).getUTCFullYear())];
  return marks.map(({ tick, wall }, at) => {
    const [label, caption] = labels(wall);
    const fresh = at === 0 || caption !== labels(marks[at - 1].wall)[1];
    return { tick, label, caption: fresh && caption, strong: fresh && at > 0 };
  });
}

// The least of 1, 2, 5, 10, 20 … that is not below `value`.
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= value);
}

function multiples(step, from, to) {
  const first = Math.ceil(from / step);
  const length = Math.max(Math.floor(to / step) - first + 1, 0);
  return Array.from({ length }, (_, index) => (first + index) * step);
}
