// Ticks as people read them: amounts, and dates where the plan has a start.
// A "wall" time is the plant's clock, in milliseconds as if it were UTC. The plan lists when that
// clock changes for summer time, so the viewer's own time zone plays no part.

const SYMBOLS = { seconds: "s", minutes: "min", hours: "h", days: "d", "h:mm": "h" };
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const LAST_DATE = 8e15;

const twoDigits = (number) => String(number).padStart(2, "0");
export const magnitude = (ticks) => (ticks < 0 ? -ticks : ticks);
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export class Clock {
  // Each of `periods` is [from, shift, name], a stretch with one UTC offset. It begins `from`
  // milliseconds after the plan's start, and in it, wall time = elapsed milliseconds + shift.
  constructor({ unit, scale, seconds, periods, zone }) {
    Object.assign(this, { unit, scale, periods, zone, msPerTick: (1000 * seconds) / scale });
    this.wallAtStart = periods?.findLast(([from]) => from <= 0)[1];
  }

  // Ticks in the unit of the times, with every digit that Python would report.
  exact(ticks) {
    return String(this.scale === 1 ? ticks : Number(ticks) / this.scale);
  }

  number(ticks) {
    const value = Number(ticks) / this.scale;
    const seconds = Math.round(Math.abs(value) * 3600);
    if (this.unit === "h:mm" && Math.abs(Math.abs(value) * 3600 - seconds) < 1e-6) {
      return (value < 0 ? "-" : "") + clockText(Math.floor(seconds / 3600), seconds % 3600, 1);
    }
    if (!/\.\d{7}/.test(this.exact(ticks))) return this.exact(ticks);
    return String(Number(Math.abs(value) < 1 ? value.toPrecision(4) : value.toFixed(3)));
  }

  amount(ticks) {
    return this.unit ? `${this.number(ticks)}\u00a0${SYMBOLS[this.unit]}` : this.number(ticks);
  }

  change(ticks) {
    return ticks ? (ticks < 0 ? "−" : "+") + this.amount(magnitude(ticks)) : "same";
  }

  // "17 h 25 min" for 1045 minutes, or "" where hours would not help the reader.
  inHours(ticks) {
    const seconds = Math.round((Number(ticks) * this.msPerTick) / 1000);
    if (!["seconds", "minutes"].includes(this.unit) || seconds < 3600 || seconds > 1e9) return "";
    const parts = {
      d: seconds / 86400,
      h: (seconds / 3600) % 24,
      min: (seconds / 60) % 60,
      s: seconds % 60,
    };
    const whole = Object.entries(parts).filter(([, count]) => count >= 1);
    return whole.map(([symbol, count]) => `${Math.floor(count)}\u00a0${symbol}`).join(" ");
  }

  // A point in time: a date if the plan has a start, and else the time since zero.
  moment(ticks) {
    const elapsed = Math.round(Number(ticks) * this.msPerTick);
    if (!this.periods || Math.abs(elapsed) > LAST_DATE) return this.amount(ticks);
    const at = Math.max(
      this.periods.findLastIndex(([from]) => from <= elapsed),
      0,
    );
    const [, shift, name] = this.periods[at];
    const wall = Math.round((elapsed + shift) / 1000) * 1000;
    const text = `${this.day(wall)} ${this.time(wall)}`;
    return this.#comesTwice(elapsed, at) ? `${text}\u00a0${name}` : text;
  }

  day(wall, withYear = yearOf(wall) !== yearOf(this.wallAtStart)) {
    const date = new Date(wall);
    const parts = [date.getUTCDate(), MONTHS[date.getUTCMonth()], withYear && yearOf(wall)];
    // A narrow column may break after the weekday.
    return `${WEEKDAYS[date.getUTCDay()]} ${parts.filter(Boolean).join("\u00a0")}`;
  }

  time(wall) {
    const date = new Date(wall);
    return clockText(date.getUTCHours(), 60 * date.getUTCMinutes() + date.getUTCSeconds(), 2);
  }

  // Whether this wall time occurs twice, as the clocks go back. It then needs the zone's name.
  #comesTwice(elapsed, at) {
    return [at, at + 1].some((next) => {
      const [before, after] = [this.periods[next - 1], this.periods[next]];
      const back = before && after ? before[1] - after[1] : 0;
      return back > 0 && after[0] - back <= elapsed && elapsed < after[0] + back;
    });
  }
}

function yearOf(wall) {
  return new Date(wall).getUTCFullYear();
}

function clockText(hours, seconds, width) {
  const text = `${String(hours).padStart(width, "0")}:${twoDigits(Math.floor(seconds / 60))}`;
  return seconds % 60 ? `${text}:${twoDigits(seconds % 60)}` : text;
}
