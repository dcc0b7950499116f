// Highlights one job on every machine, on a second canvas, so that hovering redraws little.
import { drawBar, drawMarker, span } from "./gantt.js";

export function drawSpotlight(pen, view, plan) {
  const pointed = plan.dragging ? plan.selected : plan.pointed;
  const job = pointed ?? plan.selected;
  pen.canvas.dataset.job = job ?? "";
  if (job === null) return;
  const { current: schedule, line } = plan;
  const at = schedule.positions[job];
  pen.inPlot(view, () => {
    if (pointed !== null) {
      pen.context.globalAlpha = 0.55;
      pen.box(0, view.top - 1, view.width, view.bottom - view.top + 2, pen.theme.surface);
      pen.context.globalAlpha = 1;
    }
    let previous = null;
    line.machines.forEach((_, machine) => {
      const [y, height] = view.band(machine);
      const [left, right] = span(view, schedule.start(machine, at), schedule.end[machine][at]);
      if (previous) pen.line([previous, [left, y]], pen.theme.accent, 1.5);
      drawBar(pen, view, schedule, machine, at);
      pen.frame(left, y, Math.max(right - left, 1), height, pen.theme.accent, height > 20 ? 3 : 2);
      previous = [right, y + height];
    });
    const lateness = schedule.lateness(job);
    if (lateness !== null) {
      const colour = lateness > 0n ? pen.theme.bad : pen.theme.muted;
      drawMarker(pen, view, line.due[job], "Due", colour, view.top - 10);
    }
  });
}
