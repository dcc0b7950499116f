// Finding a job by its name. Typing chooses the first that fits, and Enter the next.
import { byId } from "./dom.js";

export function watchSearch(plan) {
  const field = byId("search");
  function find(after) {
    const text = field.value.trim().toLowerCase();
    const { order, positions } = plan.current;
    const name = (job) => plan.line.jobs[job].toLowerCase();
    const hits = text ? order.filter((job) => name(job).includes(text)) : [];
    const best = hits.find((job) =>
      after === null ? name(job) === text : positions[job] > positions[after],
    );
    field.ariaInvalid = String(text !== "" && hits.length === 0);
    plan.select(best ?? hits[0] ?? null);
  }
  field.oninput = () => find(null);
  field.onkeydown = (event) => event.key === "Enter" && find(plan.selected);
}
