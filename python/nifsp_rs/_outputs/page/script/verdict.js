// Whether a sequence is optimal or how far it may be from that, by what the solver proved.
import { magnitude } from "./clock.js";

const LIMITS = {
  makespan: "finishes in less than",
  tardiness: "has a total lateness under",
  flowtime: "has a flowtime under",
};

export function percent(part, whole) {
  const share = (100 * Number(magnitude(part))) / Number(whole);
  return share < 0.005 ? "under 0.01%" : `${Number(share.toFixed(share < 100 ? 2 : 0))}%`;
}

// {optimal, title, detail} for `schedule`, which is the plan's saved or its current one.
export function verdict(plan, schedule, clock) {
  const { objective, proof, saved, pins } = plan;
  const open = (title, detail) => ({ optimal: false, title, detail });
  if (!proof) return open("As given", "This sequence was not compared with the best possible one.");
  if (schedule !== saved && !plan.keepsPins) {
    return open(
      "Pinned job moved",
      "The search only covered sequences that keep the pinned jobs in place.",
    );
  }
  // Rounding to ticks must not close a gap: without a proof, the bound stays below the saved value.
  const most = saved[objective] - (proof.optimal ? 0n : 1n);
  const bound = proof.optimal || most < BigInt(proof.bound) ? most : BigInt(proof.bound);
  const value = schedule[objective];
  const subject = pins.size ? "With these pins, no sequence" : "No sequence";
  const limit = `${subject} ${LIMITS[objective]} ${clock.amount(bound)}.`;
  const noneLate = objective === "tardiness" && bound === 0n;
  if (value > bound) {
    // A bound on tardiness may be near 0, so a gap of 100% or more is given as an amount.
    const excess = value - bound;
    const gap = `Gap ${excess < bound ? percent(excess, bound) : clock.amount(excess)}`;
    if (proof.optimal) return open(gap, noneLate ? "The saved plan has every job on time." : limit);
    return open(
      gap,
      `A better sequence may exist. ${noneLate ? "It might have no job late." : limit}`,
    );
  }
  // With equal tardiness, the shorter makespan is better.
  if (objective === "tardiness" && schedule.makespan > saved.makespan) {
    return open(
      "Finishes later",
      "Lateness is the least possible, but the saved plan ends sooner.",
    );
  }
  return {
    optimal: true,
    title: pins.size ? "Proven optimal, given the pins" : "Proven optimal",
    detail: noneLate ? "The aim was the least lateness, and there is none." : limit,
  };
}
