//! What the jobs that are still waiting cost at least.
//!
//! Each machine in turn is taken for the only one on which jobs queue (Ignall and Schrage 1965).
//! With each job's shortest changeover added to its time, the k-th job to leave that machine does
//! so no earlier than
//!
//! end(k) = the earliest start of any waiting job there + the k shortest times.
//!
//! A job must leave it by due(job) − its time on the later machines, or be late. Tardiness is
//! convex, so the least sum pairs the k-th end with the k-th earliest of these dates (Chu 1992):
//!
//! costs ≥ Σ max(end(k) − date(k), 0).
//!
//! Two more sums are tried at the last machine: with the latest end(k) that any machine implies
//! there, and with the time at which each job would leave if it came next.

use crate::model::{Job, Objective, Problem, Time};

/// Bounds on the two figures that make up a score.
#[derive(Default)]
pub(super) struct Least {
    pub costs: Time,
    pub makespan: Time,
}

pub(super) struct Remainder<'a> {
    problem: &'a Problem,
    free: Vec<Job>,
    machines: Vec<Machine>,
    /// How soon each job can leave the machine at hand, and the k-th job the line.
    job_ends: Vec<Time>,
    position_ends: Vec<Time>,
    /// How soon each machine can be done with the waiting jobs.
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
pub(super) fn least_changeovers(problem: &Problem) -> Vec<Vec<Time>> {
    let changeovers = problem.changeovers();
    let by_table = changeovers.tables().map(|table| {
        let least = changeovers.least_into(|from, to| Some(table.of_families(from, to)));
        (0..problem.jobs() as Job).map(|job| least[changeovers.family(job)]).collect()
    });
    let by_table: Vec<Vec<Time>> = by_table.collect();
    let of =
        |table: &Option<usize>| table.map_or(vec![0; problem.jobs()], |it| by_table[it].clone());
    changeovers.table_of().iter().map(of).collect()
}

/// Runs `jobs` through the last machines of the line as if those could all wait, which delays no
/// job. Moves on the times at which the machines are `ready`, and gives the jobs' costs.
/// `first_changeover` says what the first job needs on a machine.
pub(super) fn pass_through(
    problem: &Problem,
    jobs: &[Job],
    first_changeover: impl Fn(usize, Job) -> Time,
    ready: &mut [Time],
) -> Time {
    let (mut costs, mut before) = (0, None);
    for &job in jobs {
        let mut end = 0;
        for (machine, ready) in (problem.machines() - ready.len()..).zip(&mut *ready) {
            let changeover = match before {
                Some(before) => problem.changeovers().between(machine, before, job),
                None => first_changeover(machine, job),
            };
            end = Time::max(end, *ready + changeover) + problem.row(job)[machine];
            *ready = end;
        }
        (costs, before) = (costs + problem.cost(job, end), Some(job));
    }
    costs
}

impl<'a> Remainder<'a> {
    /// `goes_on` is asked before each machine is prepared, and can make it give up.
    pub fn new(problem: &'a Problem, mut goes_on: impl FnMut() -> bool) -> Option<Self> {
        let (free, mut machines) = (problem.free_jobs(), Vec::new());
        let mut rest: Vec<Time> = problem.rows().map(|times| times.iter().sum()).collect();
        for (machine, least) in least_changeovers(problem).into_iter().enumerate() {
            goes_on().then_some(())?;
            rest.iter_mut().zip(problem.rows()).for_each(|(rest, times)| *rest -= times[machine]);
            let sorted = |key: &dyn Fn(Job) -> Time| {
                let mut jobs: Vec<_> = free.iter().map(|&job| (key(job), job)).collect();
                if problem.objective() != Objective::Makespan {
                    jobs.sort_unstable_by_key(|&(key, _)| key);
                }
                jobs
            };
            let by_time = sorted(&|job| least[job as usize] + problem.row(job)[machine]);
            let by_due = sorted(&|job| problem.effective_due(job) - rest[job as usize]);
            machines.push(Machine { least, rest: rest.clone(), by_time, by_due });
        }
        let (job_ends, position_ends) = (vec![0; problem.jobs()], vec![0; problem.jobs()]);
        Some(Self {
            problem,
            free,
            machines,
            job_ends,
            position_ends,
            last_ends: vec![0; problem.machines()],
        })
    }

    /// Bounds the free jobs that are `waiting`, of which there must be one, and the jobs that are
    /// pinned last. `ready` says when the machines are done with all earlier jobs. If it is shorter
    /// than the line, it stands for the last machines, and the others are left out.
    pub fn bound(&mut self, ready: &[Time], waiting: impl Fn(Job) -> bool) -> Least {
        let Self { problem, free, machines, job_ends, position_ends, last_ends } = self;
        let (skipped, is_waiting) =
            (machines.len() - ready.len(), |it: &&(Time, Job)| waiting(it.1));
        free.iter().for_each(|&job| job_ends[job as usize] = 0);
        position_ends[..free.len()].fill(0);
        let (mut costs, mut makespan) = (0, 0);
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
            (costs, makespan, last_ends[at]) = (costs.max(sum), makespan.max(end + rest), end);
        }
        let (mut by_position, mut by_job) = (0, 0);
        let dues = machines[machines.len() - 1].by_due.iter().filter(is_waiting);
        for (&(due, job), end) in dues.zip(&*position_ends) {
            by_position += Time::max(end - due, 0);
            by_job += Time::max(job_ends[job as usize] - due, 0);
        }
        costs = costs.max(by_position).max(by_job);

        let last_ends = &mut last_ends[..ready.len()];
        last_ends[ready.len() - 1] = makespan;
        let least_changeover = |machine: usize, job| machines[machine].least[job as usize];
        costs += pass_through(problem, &problem.pins().last, least_changeover, last_ends);
        Least { costs, makespan: last_ends[ready.len() - 1] }
    }
}
