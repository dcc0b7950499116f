//! What the jobs that are still waiting cost at least.
//!
//! Each machine in turn is taken for the only one on which jobs queue (Ignall and Schrage 1965).
//! Its k-th job ends no earlier than its k shortest would, and the k-th earliest due date suits
//! that end best (Chu 1992).

use crate::model::{Goal, Job, Objective, Score, Shop, Time};

pub(super) struct Remainder<'a> {
    shop: &'a Shop,
    goal: &'a Goal,
    free: Vec<Job>,
    machines: Vec<Machine>,
    /// For each job, and for each position, how soon it can leave the machine at hand.
    job_ends: Vec<Time>,
    position_ends: Vec<Time>,
    last_ends: Vec<Time>,
}

struct Machine {
    /// By job: the shortest changeover before it, and its time on the later machines.
    least: Vec<Time>,
    rest: Vec<Time>,
    /// The free jobs by their time with that changeover, and by when they are due to leave here.
    by_time: Vec<(Time, Job)>,
    by_due: Vec<(Time, Job)>,
}

/// For each job, the shortest changeover that can precede it on each machine.
pub(super) fn least_changeovers(shop: &Shop) -> Vec<Vec<Time>> {
    let changeovers = shop.changeovers();
    let by_table = changeovers.tables().map(|table| {
        let least = changeovers.least_into(|from, to| Some(table.of_families(from, to)));
        (0..shop.jobs() as Job).map(|job| least[changeovers.family(job)]).collect()
    });
    let by_table: Vec<Vec<Time>> = by_table.collect();
    let of = |table: &Option<usize>| table.map_or(vec![0; shop.jobs()], |it| by_table[it].clone());
    changeovers.table_of().iter().map(of).collect()
}

impl<'a> Remainder<'a> {
    /// `goes_on` is asked before each machine is prepared.
    pub fn new(shop: &'a Shop, goal: &'a Goal, mut goes_on: impl FnMut() -> bool) -> Option<Self> {
        let (free, mut machines) = (goal.free_jobs(shop), Vec::new());
        let mut rest: Vec<Time> = shop.rows().map(|times| times.iter().sum()).collect();
        for (machine, least) in least_changeovers(shop).into_iter().enumerate() {
            goes_on().then_some(())?;
            rest.iter_mut().zip(shop.rows()).for_each(|(rest, times)| *rest -= times[machine]);
            let sorted = |key: &dyn Fn(Job) -> Time| {
                let mut jobs: Vec<_> = free.iter().map(|&job| (key(job), job)).collect();
                if goal.objective != Objective::Makespan {
                    jobs.sort_unstable_by_key(|&(key, _)| key);
                }
                jobs
            };
            let by_time = sorted(&|job| least[job as usize] + shop.row(job)[machine]);
            let by_due = sorted(&|job| goal.objective.due(shop, job) - rest[job as usize]);
            machines.push(Machine { least, rest: rest.clone(), by_time, by_due });
        }
        let (job_ends, position_ends) = (vec![0; shop.jobs()], vec![0; shop.jobs()]);
        Some(Self {
            shop,
            goal,
            free,
            machines,
            job_ends,
            position_ends,
            last_ends: vec![0; shop.machines()],
        })
    }

    /// A bound for the free jobs that are `waiting`, one at least, and the jobs pinned behind them.
    /// The last machines of the line are `ready` for a changeover at these times, and the others
    /// do not count.
    pub fn bound(&mut self, ready: &[Time], waiting: impl Fn(Job) -> bool) -> Score {
        let Self { shop, goal, free, machines, job_ends, position_ends, last_ends } = self;
        let (skipped, is_waiting) =
            (machines.len() - ready.len(), |it: &&(Time, Job)| waiting(it.1));
        free.iter().for_each(|&job| job_ends[job as usize] = 0);
        position_ends[..free.len()].fill(0);
        let (mut value, mut makespan) = (0, 0);
        for (at, (machine, &ready)) in machines[skipped..].iter().zip(ready).enumerate() {
            let (mut end, mut rest) = (Time::MAX, Time::MAX);
            for &(time, job) in machine.by_time.iter().filter(is_waiting) {
                let job = job as usize;
                let start = ready.max(job_ends[job] - machine.least[job]);
                (end, rest, job_ends[job]) =
                    (end.min(start), rest.min(machine.rest[job]), start + time);
            }
            let (mut sum, times) = (0, machine.by_time.iter().filter(is_waiting));
            let dues = machine.by_due.iter().filter(is_waiting);
            for ((&(time, _), &(due, _)), earliest) in times.zip(dues).zip(&mut *position_ends) {
                end += time;
                sum += Time::max(end - due, 0);
                *earliest = Time::max(*earliest, end + rest);
            }
            (value, makespan, last_ends[at]) = (value.max(sum), makespan.max(end + rest), end);
        }
        let (mut by_position, mut by_job) = (0, 0);
        let dues = machines[machines.len() - 1].by_due.iter().filter(is_waiting);
        for (&(due, job), end) in dues.zip(&*position_ends) {
            by_position += Time::max(end - due, 0);
            by_job += Time::max(job_ends[job as usize] - due, 0);
        }
        value = value.max(by_position).max(by_job);

        last_ends[ready.len() - 1] = makespan;
        let mut before = None;
        for &job in &goal.last {
            makespan = 0;
            for (machine, end) in (skipped..machines.len()).zip(&mut *last_ends) {
                let exact = before.map(|before| shop.changeovers().between(machine, before, job));
                let changeover = exact.unwrap_or(machines[machine].least[job as usize]);
                makespan = makespan.max(*end + changeover) + shop.row(job)[machine];
                *end = makespan;
            }
            value += Time::max(makespan - goal.objective.due(shop, job), 0);
            before = Some(job);
        }
        goal.objective.ranked(value, makespan)
    }
}
