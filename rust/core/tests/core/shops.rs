//! Random shops, and runs on them.

use std::time::Instant;

use nifsp_core::{
    Algorithm, Goal, InstructionSet, Job, Limits, Monitor, Outcome, Random, Shop, Task, Time,
};

/// Times with many ties, or zeros, or of any size, on a line of any kind.
pub fn random_shop(random: &mut Random, jobs: usize, machines: usize) -> Shop {
    let longest = [2, 10, 100, 100, 100_000, 1 << 40][random.below(6)];
    let zeros = [0.0, 0.0, 0.5][random.below(3)];
    let mut time = |_| if random.unit() < zeros { 0 } else { random.below(longest) as Time };
    let mut times: Vec<Time> = (0..jobs * machines).map(&mut time).collect();
    if random.below(4) == 0 {
        // Equal jobs.
        times.copy_within(..jobs / 2 * machines, jobs.div_ceil(2) * machines);
    }
    let no_idle = [0.0, 0.3, 0.7, 1.0, 1.0, 1.0][random.below(6)];
    Shop::new(times, (0..machines).map(|_| random.unit() < no_idle).collect()).unwrap()
}

pub fn random_order(random: &mut Random, shop: &Shop) -> Vec<Job> {
    let mut order: Vec<Job> = (0..shop.jobs() as Job).collect();
    random.shuffle(&mut order);
    order
}

pub fn fastest_set() -> InstructionSet {
    InstructionSet::available().next().unwrap()
}

pub fn run(shop: &Shop, algorithm: Algorithm, iterations: u64, set: InstructionSet) -> Outcome {
    let limits = Limits { iterations: Some(iterations), ..Limits::default() };
    let task = Task { algorithm, goal: Goal::default(), seed: 7, limits, instruction_set: set };
    task.run(shop, Instant::now(), &Monitor::default())
}
