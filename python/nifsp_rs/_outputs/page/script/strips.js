// Bars too thin to draw one by one. A machine's row is filled pixel by pixel, so the work does not
// grow with the number of jobs.
import { positionAt } from "./viewport.js";

const CHANGEOVER_GREY = [128, 136, 148];

export function drawStrips(pen, view, schedule, machines) {
  if (!machines.length) return;
  const width = Math.ceil(view.width - view.left);
  const image = new ImageData(width, machines.length);
  machines.forEach((machine, row) =>
    fillStrip(image.data.subarray(4 * width * row), width, view, schedule, machine),
  );
  const strips = Object.assign(document.createElement("canvas"), {
    width,
    height: machines.length,
  });
  strips.getContext("2d").putImageData(image, 0, 0);
  pen.context.imageSmoothingEnabled = false;
  machines.forEach((machine, row) => {
    const [y, height] = view.band(machine);
    pen.context.drawImage(strips, 0, row, width, 1, view.left, y, width, height);
  });
}

// A pixel shows the job or changeover at its centre. If the machine is idle there, it shows a job
// that ended since the last pixel, so that short jobs do not vanish.
function fillStrip(pixels, width, view, schedule, machine) {
  const { order, line } = schedule;
  const [ends, changeovers, times] = [
    schedule.end[machine],
    schedule.changeover[machine],
    line.times[machine],
  ];
  const step = 1 / view.pixelsPerTick;
  let at = positionAt(schedule, machine, view.from);
  let end = Number(ends[at]);
  for (let x = 0; x < width && at < order.length; x++) {
    const tick = view.from + (x + 0.5) * step;
    let colour = null;
    while (end <= tick && at < order.length) {
      if (times[order[at]] && end > view.from) colour = line.channels[order[at]];
      end = Number(ends[++at]);
    }
    if (at < order.length && tick >= end - Number(times[order[at]]))
      colour = line.channels[order[at]];
    else if (changeovers[at] && tick < Number(ends[at - 1] + changeovers[at]))
      colour = CHANGEOVER_GREY;
    if (!colour) continue;
    for (let channel = 0; channel < 3; channel++) pixels[4 * x + channel] = colour[channel];
    pixels[4 * x + 3] = 255;
  }
}
