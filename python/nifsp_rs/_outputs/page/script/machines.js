// The table of machines.
import { addRow, byId, element, named, setTime } from "./dom.js";

export function showMachines(plan, clock) {
  const { machines, noIdle } = plan.line;
  const columns = ["on", "off", "changing", "waiting"];
  const rows = machines.map((name, machine) => {
    const row = addRow(byId("machines"), [
      ["th", "machine"],
      ...columns.map((column) => ["td", column]),
    ]);
    row.cells[0].scope = "row";
    row.cells[0].append(
      element("div", "name", named(name), element("span", "tag", noIdle[machine] && "no-idle")),
    );
    return row;
  });

  function update() {
    rows.forEach((row, machine) => {
      const times = plan.current.machine(machine);
      columns.forEach((column, at) => {
        const ticks = times[column];
        const text = at < 2 ? clock.moment(ticks) : ticks ? clock.amount(ticks) : "–";
        setTime(row.cells[at + 1], clock, ticks, text);
      });
    });
  }
  plan.on("order", update);
  update();
}
