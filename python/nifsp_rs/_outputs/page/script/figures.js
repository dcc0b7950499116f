// The cards on top: the figures of the current sequence, beside those of the saved plan.
import { counted, magnitude } from "./clock.js";
import { byId, element, named, setTime } from "./dom.js";
import { percent, verdict } from "./verdict.js";

const MOST_NAMED_LATE = 3;
const SAVINGS = {
  makespan: ["sooner", "later"],
  tardiness: ["less lateness", "more lateness"],
  flowtime: ["less flowtime", "more flowtime"],
};

export function showFigures(plan, clock) {
  const board = byId("figures");
  const cards = Object.entries({
    finish: finishCard,
    proof: proofCard,
    saving: savingCard,
    late: plan.line.due && lateCard,
    flowtime: plan.objective === "flowtime" && flowtimeCard,
    changeovers: plan.line.changeovers && changeoverCard,
  }).filter(([, card]) => card);

  function render([id, card]) {
    const { label, title, ticks = null, detail, tone = "" } = card(plan, plan.current, clock);
    const saved = card(plan, plan.saved, clock);
    const change = ticks !== null && ticks !== saved.ticks && id !== "saving";
    const before = plan.changed && [
      element("span", "", `Saved plan: ${saved.brief ?? saved.title} `),
      change && difference(ticks - saved.ticks, clock),
    ];
    const node = element(
      "div",
      `card ${tone}`,
      element("h2", "", label),
      setTime(element("p", "figure"), clock, ticks, title),
      element("p", "detail", ...[detail].flat()),
      element("p", "before", ...(before || [])),
    );
    return Object.assign(node, { id });
  }

  function update() {
    // The cards keep their height during a drag, or the jobs would slide from under the pointer.
    board.style.gridTemplateRows = plan.dragging ? getComputedStyle(board).gridTemplateRows : "";
    board.replaceChildren(...cards.map(render));
  }
  plan.on("order settled", update);
  update();
}

// A change in a figure of which less is better.
export function difference(ticks, clock) {
  return element(
    "span",
    `change ${ticks > 0n ? "bad" : ticks < 0n ? "good" : ""}`,
    clock.change(ticks),
  );
}

function finishCard(_plan, { makespan }, clock) {
  const hours = clock.inHours(makespan);
  const length = clock.amount(makespan) + (hours && ` (${hours})`);
  return {
    label: clock.periods ? "The line finishes" : "The line finishes after",
    title: clock.moment(makespan),
    ticks: makespan,
    detail: `${clock.periods ? length : hours || "Counted"} from the start.`,
  };
}

function proofCard(plan, schedule, clock) {
  const { optimal, title, detail } = verdict(plan, schedule, clock);
  const brief = optimal ? "no gap" : title.toLowerCase();
  return { label: "This sequence", title, brief, detail, tone: optimal ? "good" : "" };
}

function savingCard({ objective, own }, schedule, clock) {
  // With equal tardiness, the saving is measured in makespan, which is the tie-break.
  const tied = objective === "tardiness" && own.tardiness === schedule.tardiness;
  const measure = tied ? "makespan" : objective;
  const ticks = own[measure] - schedule[measure];
  const share = ticks && own[measure] ? `${percent(ticks, own[measure])} against` : "Against";
  const besides = {
    makespan: "",
    tardiness: ` and is ${clock.amount(own.tardiness)} late in all`,
    flowtime: ` and has a flowtime of ${clock.amount(own.flowtime)}`,
  };
  return {
    label: "Saving",
    title: ticks
      ? `${clock.amount(magnitude(ticks))} ${SAVINGS[measure][ticks > 0n ? 0 : 1]}`
      : "None",
    ticks,
    detail: `${share} the rows’ own sequence, which takes ${clock.amount(own.makespan)}${besides[measure]}.`,
  };
}

function lateCard({ line }, schedule, clock) {
  const { late, tardiness } = schedule;
  const worst = [...late].sort((one, other) =>
    Number(schedule.lateness(other) - schedule.lateness(one)),
  );
  const list = worst
    .slice(0, MOST_NAMED_LATE)
    .flatMap((job, at) => [
      at > 0 && ", ",
      named(line.jobs[job].replace(/^(.{24}).{2,}/su, "$1…")),
      ` by ${clock.amount(schedule.lateness(job))}`,
    ]);
  const others = late.length > MOST_NAMED_LATE && ` and ${late.length - MOST_NAMED_LATE} more`;
  const total = late.length > 1 && `; ${clock.amount(tardiness)} in all`;
  return {
    label: "Late jobs",
    title: late.length ? `${late.length} of ${line.jobs.length}` : "None",
    brief: late.length ? `${late.length} late, by ${clock.amount(tardiness)}` : "none late",
    ticks: tardiness,
    detail: late.length ? [...list, others, total, "."] : "Every due date is met.",
    tone: late.length ? "bad" : "good",
  };
}

function flowtimeCard({ line }, { flowtime }, clock) {
  const detail = `The finish times of ${counted(line.jobs.length, "job")}, added up.`;
  return { label: "Flowtime", title: clock.amount(flowtime), ticks: flowtime, detail };
}

function changeoverCard(_plan, { changeovers, changing }, clock) {
  const machines = changing.filter(Boolean).length;
  const detail = machines
    ? `In all, on ${counted(machines, "machine")}.`
    : "This sequence needs none.";
  return { label: "Changeovers", title: clock.amount(changeovers), ticks: changeovers, detail };
}
