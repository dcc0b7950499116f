//! Random problems, and runs on them.

use std::time::Instant;

use nifsp_core::{
    Algorithm, Evaluator, InstructionSet, Job, Limits, Monitor, Objective, Outcome, Pins, Problem,
    Random, Task, Time, evaluator,
};

use crate::naive;

/// Times with many ties, or zeros, or of any size, on a line of any kind.
pub fn random_shop(random: &mut Random, jobs: usize, machines: usize) -> Problem {
    let longest = [2, 10, 100, 100, 100_000, 1 << 40][random.below(6)];
    let zeros = [0.0, 0.0, 0.5][random.below(3)];
    let mut time = |_| if random.unit() < zeros { 0 } else { random.below(longest) as Time };
    let mut times: Vec<Time> = (0..jobs * machines).map(&mut time).collect();
    if random.below(4) == 0 {
        // Equal jobs.
        times.copy_within(..jobs / 2 * machines, jobs.div_ceil(2) * machines);
    }
    let no_idle = [0.0, 0.3, 0.7, 1.0, 1.0, 1.0][random.below(6)];
    Problem::new(times, (0..machines).map(|_| random.unit() < no_idle).collect()).unwrap()
}

const OBJECTIVES: [Objective; 3] = [Objective::Makespan, Objective::Tardiness, Objective::Flowtime];

/// Changeovers of any kind or none, and due dates that are near, past, far off or absent.
pub fn random_problem(random: &mut Random, jobs: usize, machines: usize) -> Problem {
    let mut problem = random_shop(random, jobs, machines);
    let objective = OBJECTIVES[random.below(3)];
    let mean = problem.total() as usize / problem.size() + 1;
    while !problem.has_changeovers()
        && jobs > 1
        && (objective == Objective::Makespan || random.below(2) == 0)
    {
        let count = 1 + random.below(4);
        let families: Option<Vec<_>> =
            (random.below(2) == 0).then(|| (0..jobs).map(|_| random.below(count) as u32).collect());
        let cells = if families.is_some() { count * count } else { jobs * jobs };
        let (least, most) =
            (random.below(2) * mean / 2, 2 + [mean / 4, mean, 5 * mean][random.below(3)]);
        let mut groups: Vec<Vec<usize>> = match random.below(3) {
            0 => vec![(0..machines).collect()],
            _ => (0..machines).map(|machine| vec![machine]).collect(),
        };
        let share = [0.3, 1.0][random.below(2)];
        groups.retain(|_| random.unit() < share);
        let mut table = || (0..cells).map(|_| (least + random.below(most)) as Time).collect();
        let tables = groups.into_iter().map(|group| (group, table())).collect();
        problem = problem.with_changeovers(families, tables).unwrap();
    }
    let span = naive::makespan(&problem, &random_order(random, &problem)) as usize
        * (1 + random.below(3))
        / 2;
    let due = |_| match random.below(20) {
        0 | 1 => Time::MAX,
        2 => -(random.below(3 * span + 99_999) as Time),
        _ => random.below(span + 1) as Time,
    };
    let problem = problem.with_due_dates((0..jobs).map(due).collect()).unwrap();
    let mut jobs = random_order(random, &problem).into_iter();
    let mut pinned = || jobs.by_ref().take([0, 0, 0, 1, 2][random.below(5)]).collect();
    let pins = Pins { first: pinned(), last: pinned() };
    problem.with_pins(pins).with_objective(objective).unwrap()
}

pub fn random_order(random: &mut Random, problem: &Problem) -> Vec<Job> {
    let mut order: Vec<Job> = (0..problem.jobs() as Job).collect();
    random.shuffle(&mut order);
    order
}

pub fn fastest_set() -> InstructionSet {
    InstructionSet::available().next().unwrap()
}

/// The fastest evaluator for `problem` on each instruction set.
pub fn kernels(problem: &Problem) -> Vec<Box<dyn Evaluator>> {
    InstructionSet::available().map(|set| evaluator(problem, set)).collect()
}

pub fn task(algorithm: Algorithm, iterations: u64, set: InstructionSet) -> Task {
    let limits = Limits { iterations: Some(iterations), ..Limits::default() };
    Task { algorithm, seed: 7, limits, instruction_set: set }
}

pub fn run(
    problem: &Problem,
    algorithm: Algorithm,
    iterations: u64,
    set: InstructionSet,
) -> Outcome {
    task(algorithm, iterations, set).run(problem, Instant::now(), &Monitor::default())
}
