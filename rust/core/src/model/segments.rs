//! The line, cut at its no-idle machines.
//!
//! A no-idle machine does all its waiting before its first job, so it hands every job on as a first
//! machine would, only later. The machines from one no-idle machine to the next are therefore an
//! ordinary flowshop, a *segment*, and
//!
//! makespan = the sum of the segments' makespans − the work of the machines that two of them share.

use std::ops::RangeInclusive;

use super::fast_paths;
use super::objective::Objective;
use super::problem::Problem;
use super::units::{Job, Time};

impl Problem {
    /// The machines of each segment. The line's first and last machine always begin and end one.
    pub fn segments(&self) -> Vec<RangeInclusive<usize>> {
        assert!(fast_paths::segments(self), "this line cannot be cut into segments");
        let last = self.machines() - 1;
        let inner = (1..last).filter(|&machine| self.no_idle[machine]);
        let mut first = 0;
        let cut = |end| std::mem::replace(&mut first, end)..=end;
        inner.chain([last]).map(cut).collect()
    }

    /// The makespan of `order`, where `fast_paths::makespan_kernels` holds. Unlike the plain timing
    /// it reads the times row by row, which is five times as fast on a table that fits no cache.
    pub(super) fn makespan_by_segments(&self, order: &[Job]) -> Time {
        // A machine's end counts from the switch-on of its segment's first machine.
        let (mut ends, mut delays) = (vec![0; self.machines()], vec![0; self.machines()]);
        for &job in order {
            let mut ready = 0;
            for (machine, &time) in self.row(job).iter().enumerate() {
                if self.no_idle[machine] {
                    delays[machine] = Time::max(delays[machine], ready - ends[machine]);
                    ready = 0;
                }
                ready = ready.max(ends[machine]) + time;
                ends[machine] = ready;
            }
        }
        ends[self.machines() - 1] + delays.iter().sum::<Time>()
    }

    /// Whether no segment has more than two machines, so that the makespan is that of a line on
    /// which no machine may pause.
    pub fn is_all_no_idle(&self) -> bool {
        let inner = self.machines().saturating_sub(2);
        self.no_idle.iter().skip(1).take(inner).all(|&flag| flag)
    }

    /// The last no-idle machine, or the first machine if there is none. The machines before it
    /// only decide when it is switched on. To the makespan, the last machine is as good as no-idle.
    pub(crate) fn last_cut(&self) -> usize {
        match self.objective {
            Objective::Makespan => self.machines() - 1,
            _ => self.no_idle.iter().rposition(|&no_idle| no_idle).unwrap_or(0),
        }
    }

    /// No order takes longer on these `machines` as an ordinary flowshop. A makespan is a path of
    /// operations, each of which is the last of its job or the last on its machine.
    pub(crate) fn longest_path(&self, machines: RangeInclusive<usize>) -> Time {
        let longest = |times: &[Time]| times.iter().fold(0, |most, &time| time.max(most));
        let by_job = self.rows().map(|times| longest(&times[machines.clone()]));
        let (sum, most) = by_job.fold((0, 0), |(sum, most), it| (sum + it, it.max(most)));
        let changeover = machines.clone().map(|it| self.changeovers.longest(it)).max().unwrap_or(0);
        let by_machine = most.saturating_mul(machines.count() as Time);
        let changeovers = changeover.saturating_mul(self.jobs() as Time);
        by_machine.saturating_add(changeovers).saturating_add(sum).min(self.horizon())
    }
}
