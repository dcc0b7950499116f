//! Changeovers, laid out as the rows of a strip are.

use std::sync::Arc;

use super::flow::{Cell, FRONT};
use crate::model::{Changeovers, Job, Problem, Time};
use crate::vector::Register;

/// A row for each two families. One more family stands for "no job", at either end of an order.
///
/// Every path through a segment takes one changeover between each two jobs. So those of its last
/// machine, which are to be subtracted from its makespan, are subtracted from all of them here.
pub(super) struct Links<R: Register> {
    cpu: R::Cpu,
    given: Arc<Changeovers>,
    cells: Vec<Vec<Cell>>,
    /// The line's last machine, if the makespan is wanted: its changeovers are not subtracted.
    last: Option<usize>,
    family_of: Vec<u32>,
    families: usize,
    /// Empty where it would be too large; each row is then gathered when it is needed.
    table: Vec<R>,
}

impl<R: Register> Links<R> {
    pub fn new(
        cpu: R::Cpu,
        problem: &Problem,
        cells: Vec<Vec<Cell>>,
        last: Option<usize>,
        most_rows: usize,
    ) -> Self {
        let given = problem.changeovers().clone();
        let mut machines = cells.iter().flatten().filter_map(|cell| cell.machine);
        let any = machines.any(|machine| !given.on(machine).is_empty());
        let families = if any { given.families() } else { 0 };
        let family = |job| if any { given.family(job) as u32 } else { 0 };
        let family_of = (0..problem.jobs() as Job).map(family).collect();
        let (rows, depth) = ((families + 1).pow(2), cells.len());
        let mut links = Self { cpu, given, cells, last, family_of, families, table: Vec::new() };
        if rows <= most_rows {
            let mut table = vec![R::zero(cpu); rows * depth];
            for (link, row) in table.chunks_exact_mut(depth).enumerate() {
                links.gather(link / (families + 1), link % (families + 1), row);
            }
            links.table = table;
        }
        links
    }

    #[inline(never)]
    fn gather(&self, from: usize, to: usize, row: &mut [R]) {
        let on = |machine: Option<usize>| -> Time {
            let table = machine.map(|it| self.given.on(it)).filter(|it| !it.is_empty());
            table.filter(|_| from.max(to) < self.families).map_or(0, |it| it.of_families(from, to))
        };
        let time =
            |cell: &Cell| on(cell.machine) - on(Some(cell.end).filter(|&it| Some(it) != self.last));
        for (vector, cells) in row.iter_mut().zip(&self.cells) {
            *vector = R::load(self.cpu, cells.iter().map(time));
        }
    }

    #[inline(always)]
    pub fn family(&self, job: Option<&Job>) -> usize {
        match job {
            Some(&job) => self.family_of[job as usize] as usize,
            None => self.families,
        }
    }

    /// The row between a family that is `nearer` to an end and one that is `further` from it.
    #[inline(always)]
    pub fn row<'a, const END: usize>(
        &'a self,
        nearer: usize,
        further: usize,
        room: &'a mut [R],
    ) -> &'a [R] {
        let (from, to) = if END == FRONT { (nearer, further) } else { (further, nearer) };
        let depth = room.len();
        let all = if self.table.is_empty() {
            self.gather(from, to, room);
            room
        } else {
            &self.table[(from * (self.families + 1) + to) * depth..]
        };
        &all[..depth]
    }
}
