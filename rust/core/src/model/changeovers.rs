//! The time that a machine needs between two jobs.

use super::units::{Job, Time};

/// Square tables from one family of jobs to another. A job may be a family of its own.
#[derive(Clone, Debug)]
pub struct Changeovers {
    family_of: Vec<u32>,
    sizes: Vec<u32>,
    tables: Vec<Vec<Time>>,
    table_of: Vec<Option<usize>>,
    /// For each table.
    longest: Vec<Time>,
}

/// The changeovers of one machine.
#[derive(Clone, Copy)]
pub(crate) struct Table<'a> {
    all: &'a Changeovers,
    times: &'a [Time],
}

impl Table<'_> {
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.times.is_empty()
    }

    /// There is none before the first job, nor after the last.
    #[inline(always)]
    pub fn between(self, from: Option<&Job>, to: Option<&Job>) -> Time {
        match (from, to) {
            (Some(&from), Some(&to)) if !self.is_empty() => {
                self.of_families(self.all.family(from), self.all.family(to))
            }
            _ => 0,
        }
    }

    /// The table must not be empty.
    #[inline(always)]
    pub fn of_families(self, from: usize, to: usize) -> Time {
        self.times[from * self.all.families() + to]
    }
}

impl Changeovers {
    /// None yet, on a line of `machines`, for jobs that belong to `families` counted from zero.
    pub(crate) fn new(family_of: Vec<u32>, families: usize, machines: usize) -> Self {
        let mut sizes = vec![0; families];
        family_of.iter().for_each(|&family| sizes[family as usize] += 1);
        Self {
            family_of,
            sizes,
            tables: Vec::new(),
            table_of: vec![None; machines],
            longest: Vec::new(),
        }
    }

    /// Gives `machines` a table, unless it asks for no time at all.
    pub(crate) fn add(&mut self, machines: &[usize], mut table: Vec<Time>) {
        // Whatever stands between jobs that do not exist must not widen any lane.
        for (from, row) in table.chunks_exact_mut(self.sizes.len()).enumerate() {
            for (to, time) in row.iter_mut().enumerate() {
                *time *= Time::from(self.can_follow(from, to));
            }
        }
        let longest = table.iter().copied().max().unwrap_or(0);
        if !machines.is_empty() && longest > 0 {
            machines.iter().for_each(|&machine| self.table_of[machine] = Some(self.tables.len()));
            self.tables.push(table);
            self.longest.push(longest);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.tables.is_empty()
    }

    #[inline(always)]
    pub fn families(&self) -> usize {
        self.sizes.len()
    }

    #[inline(always)]
    pub fn family(&self, job: Job) -> usize {
        self.family_of[job as usize] as usize
    }

    /// Whether some order has a job of the one family straight before a job of the other.
    #[inline(always)]
    pub fn can_follow(&self, from: usize, to: usize) -> bool {
        self.sizes[from] > 0 && self.sizes[to] > u32::from(from == to)
    }

    /// The distinct tables.
    pub(crate) fn tables(&self) -> impl ExactSizeIterator<Item = Table<'_>> {
        self.tables.iter().map(|times| Table { all: self, times })
    }

    /// The count of all their numbers.
    pub(crate) fn cells(&self) -> usize {
        self.tables.len() * self.families().pow(2)
    }

    /// Numbers the families that occur among `jobs`: gives each job's number, and a job of each.
    pub(crate) fn kinds(&self, jobs: &[Job]) -> (Vec<usize>, Vec<Job>) {
        let mut examples: Vec<Job> = Vec::new();
        let kind = |&job: &Job| {
            let is_alike = |&it: &Job| self.is_empty() || self.family(it) == self.family(job);
            examples.iter().position(is_alike).unwrap_or_else(|| {
                examples.push(job);
                examples.len() - 1
            })
        };
        (jobs.iter().map(kind).collect(), examples)
    }

    /// For each machine, which of the tables it has.
    pub fn table_of(&self) -> &[Option<usize>] {
        &self.table_of
    }

    pub(crate) fn longest(&self, machine: usize) -> Time {
        self.table_of[machine].map_or(0, |table| self.longest[table])
    }

    #[inline(always)]
    pub fn between(&self, machine: usize, from: Job, to: Job) -> Time {
        self.on(machine).between(Some(&from), Some(&to))
    }

    #[inline(always)]
    pub(crate) fn on(&self, machine: usize) -> Table<'_> {
        match self.table_of[machine] {
            Some(table) => Table { all: self, times: &self.tables[table] },
            None => Table { all: self, times: &[] },
        }
    }

    /// For each family, the least `cost` of any link into it that can occur and has one.
    pub(crate) fn least_into(&self, cost: impl Fn(usize, usize) -> Option<Time>) -> Vec<Time> {
        let mut least = vec![Time::MAX; self.families()];
        for from in 0..self.families() {
            for (to, least) in least.iter_mut().enumerate().filter(|it| self.can_follow(from, it.0))
            {
                *least = cost(from, to).map_or(*least, |cost| cost.min(*least));
            }
        }
        least.into_iter().map(|it| if it == Time::MAX { 0 } else { it }).collect()
    }

    /// No order spends less time on the changeovers of `table`. All jobs but one are entered, and
    /// all families but one are entered from another; and all but one are left for another.
    pub(crate) fn least_total(&self, table: Table) -> Time {
        let time = |from, to| table.of_families(from, to);
        let each = self.least_into(|from, to| Some(time(from, to)));
        let entry = self.least_into(|from, to| (from != to).then(|| time(from, to) - each[to]));
        let exit =
            self.least_into(|to, from| (from != to).then(|| time(from, to) - each[to] - entry[to]));
        let all: Time =
            each.iter().zip(&self.sizes).map(|(time, &jobs)| time * Time::from(jobs)).sum();
        let first = each.iter().zip(&entry).map(|(each, entry)| each + entry).max().unwrap_or(0);
        let last = exit.iter().copied().max().unwrap_or(0);
        all + entry.iter().chain(&exit).sum::<Time>() - first - last
    }

    /// For each machine, the sum over the jobs of the longest changeover that can precede each.
    pub(crate) fn most(&self) -> Vec<i128> {
        let most_of = |table: &Vec<Time>| {
            let mut longest = vec![0; self.families()];
            for row in table.chunks_exact(self.families()) {
                longest.iter_mut().zip(row).for_each(|(most, &time)| *most = time.max(*most));
            }
            longest.iter().zip(&self.sizes).map(|(&time, &jobs)| time as i128 * jobs as i128).sum()
        };
        let sums: Vec<i128> = self.tables.iter().map(most_of).collect();
        self.table_of.iter().map(|table| table.map_or(0, |table| sums[table])).collect()
    }
}
