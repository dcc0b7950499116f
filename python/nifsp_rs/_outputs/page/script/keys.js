// The keyboard, which works alike in the chart and in the table of jobs.
import { byId } from "./dom.js";

const STEPS = {
  ArrowUp: -1,
  ArrowLeft: -1,
  PageUp: -10,
  Home: -Infinity,
  ArrowDown: 1,
  ArrowRight: 1,
  PageDown: 10,
  End: Infinity,
};

export function watchKeys(plan, clock) {
  function step(event) {
    if (!(event.key in STEPS) || event.metaKey || plan.dragging) return;
    event.preventDefault();
    const { order, positions } = plan.current;
    const to = (positions[plan.selected] ?? -1) + STEPS[event.key];
    plan.point(null);
    if (plan.selected !== null && (event.shiftKey || event.altKey || event.ctrlKey))
      plan.move(plan.selected, to);
    else plan.select(order[Math.max(0, Math.min(to, order.length - 1))]);
  }
  byId("chart").addEventListener("keydown", step);
  byId("jobs").addEventListener("keydown", step);

  addEventListener("keydown", (event) => {
    if (event.target.matches("input") || plan.dragging) return;
    if (event.key === "Escape") plan.select(null);
    if (event.key === "z" && (event.ctrlKey || event.metaKey)) plan.undo();
  });

  // Announce each change to screen readers.
  plan.on("settled selection", () => {
    const { current, selected, line } = plan;
    const job =
      selected === null
        ? ""
        : `${line.jobs[selected]} is at position ${current.positions[selected] + 1}. `;
    const late = line.due ? ` Late jobs: ${current.late.length}.` : "";
    byId("spoken").textContent = `${job}Finish: ${clock.moment(current.makespan)}.${late}`;
  });
}
