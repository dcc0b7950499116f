// The details of the bar, or the machine, that is pointed at.
import { byId, element, named } from "./dom.js";
import { latenessText } from "./jobs.js";

export function hideTooltip() {
  byId("tooltip").hidden = true;
}

// `target` is {machine, at, changeover}, and has no `at` for the machine's name.
export function showTooltip(plan, clock, target, { clientX, clientY }) {
  const describe =
    target.at === undefined ? machineDetails : target.changeover ? changeoverDetails : barDetails;
  const [title, facts] = describe(plan, clock, target);
  const rows = facts
    .filter(Boolean)
    .flatMap(([label, value]) => [element("dt", "", label), element("dd", "", value)]);
  const tip = byId("tooltip");
  tip.replaceChildren(element("strong", "", title), element("dl", "", ...rows));
  tip.hidden = false;
  const { clientWidth, clientHeight } = document.documentElement;
  // Below and to the left, where none of the job's other bars can be.
  const left = clientX - 14 - tip.offsetWidth;
  const x = left > 0 ? left : Math.min(clientX + 14, clientWidth - tip.offsetWidth - 8);
  const below = clientY + 20 + tip.offsetHeight < clientHeight;
  const y = below ? clientY + 20 : clientY - 14 - tip.offsetHeight;
  tip.style.transform = `translate(${Math.max(x, 8)}px, ${Math.max(y, 8)}px)`;
}

function barDetails({ line, current, saved, changed, pins }, clock, { machine, at }) {
  const job = current.order[at];
  const [start, end] = [current.start(machine, at), current.end[machine][at]];
  const due = line.due?.[job] ?? null;
  return [
    line.jobs[job],
    [
      ["Position", `${at + 1} of ${line.jobs.length}${pins.has(job) ? ", pinned" : ""}`],
      line.families && ["Family", line.families[job]],
      ["Machine", line.machines[machine]],
      ["Starts", clock.moment(start)],
      ["Ends", clock.moment(end)],
      ["Takes", clock.amount(end - start)],
      current.changeover[machine][at] && [
        "Changeover",
        `${clock.amount(current.changeover[machine][at])} before it`,
      ],
      ["Job finishes", clock.moment(current.finish(job))],
      changed && ["In saved plan", clock.moment(saved.finish(job))],
      due !== null && [
        "Due",
        `${clock.moment(due)} (${latenessText(current.lateness(job), clock)})`,
      ],
    ],
  ];
}

function changeoverDetails({ line, current }, clock, { machine, at }) {
  const [start, length] = [current.end[machine][at - 1], current.changeover[machine][at]];
  const label = (job) =>
    element("span", "", named(line.jobs[job]), line.families && ` (${line.families[job]})`);
  return [
    "Changeover",
    [
      ["Machine", line.machines[machine]],
      ["From", label(current.order[at - 1])],
      ["To", label(current.order[at])],
      ["Starts", clock.moment(start)],
      ["Ends", clock.moment(start + length)],
      ["Takes", clock.amount(length)],
    ],
  ];
}

function machineDetails({ line, current }, clock, { machine }) {
  const { on, off } = current.machine(machine);
  const rule = line.noIdle[machine] ? "No-idle: it may not pause" : "It may wait between jobs";
  return [
    line.machines[machine],
    [
      ["Rule", rule],
      ["Switch on", clock.moment(on)],
      ["Switch off", clock.moment(off)],
    ],
  ];
}
