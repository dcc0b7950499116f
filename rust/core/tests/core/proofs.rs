//! A wrong "optimal" is the worst fault there is, so each tree must find the optimum unaided.

use std::collections::BTreeMap;

use nifsp_core::{Branching, InstructionSet, Job, Outcome, Pins, Problem, Random, Time, alone};

use crate::naive;
use crate::problems::{fastest_set, random_order, random_shop, run};
use crate::searches::solve;

/// Any random shop, or one whose jobs differ in size, or that has one giant or one tiny step.
fn varied_shop(random: &mut Random, jobs: usize, machines: usize) -> Problem {
    let problem = random_shop(random, jobs, machines);
    let (mean, kind) = (1 + problem.total() / problem.size() as Time, random.below(6));
    let mut times = vec![];
    for (job, row) in problem.rows().enumerate() {
        let size = mean * random.below(4) as Time;
        times.extend(row.iter().map(|&time| match kind {
            0 | 1 => time + size,
            2 if job == 0 => 1000 * time,
            3 => time % 4 * 1_000_003 + random.below(3) as Time,
            _ => time,
        }));
    }
    Problem::new(times, problem.no_idle().to_vec()).unwrap()
}

fn proven(problem: &Problem, found: &Outcome) -> Time {
    let mut jobs = problem.pins().around(&found.order);
    assert_eq!(naive::makespan(problem, &jobs), found.value, "{problem:?}");
    assert_eq!(found.lower_bound, Some(found.value), "{problem:?}");
    jobs.sort_unstable();
    assert!(jobs.into_iter().eq(0..problem.jobs() as Job), "{problem:?}");
    found.value
}

/// Either tree has shops that it cannot finish, but even then it must be right so far.
fn is_proven_at(optimum: Time, problem: &Problem, found: &Outcome) -> bool {
    assert!(found.lower_bound <= Some(optimum) && optimum <= found.value, "{problem:?}");
    found.lower_bound == Some(found.value) && proven(problem, found) == optimum
}

fn brute_force(problem: &Problem, free: &mut [Job], fixed: usize) -> Time {
    let with_next = |at| {
        free.swap(fixed, at);
        let least = brute_force(problem, free, fixed + 1);
        free.swap(fixed, at);
        least
    };
    let least = (fixed..problem.free_count()).map(with_next).min();
    least.unwrap_or_else(|| naive::makespan(problem, &problem.pins().around(free)))
}

/// Whether any order is below `makespan`. It builds all orders from the front, and drops one only
/// if its loads alone are too much, or another of the same jobs frees no machine later.
fn plain_search_beats(problem: &Problem, makespan: Time) -> bool {
    let segments = problem.segments();
    let stages: Vec<usize> = segments.iter().cloned().flatten().collect();
    let shared: Time = segments[1..].iter().map(|it| problem.loads()[*it.start()]).sum();
    let mut level = BTreeMap::from([(0_u32, vec![vec![0; stages.len()]])]);
    for _ in 0..problem.jobs() {
        let mut next = BTreeMap::<u32, Vec<Vec<Time>>>::new();
        for (set, all_ends) in &level {
            for job in (0..problem.jobs() as Job).filter(|job| set >> job & 1 == 0) {
                let set = set | 1 << job;
                let waiting = (0..problem.jobs() as Job).filter(|job| set >> job & 1 == 0);
                let load =
                    |machine: usize| waiting.clone().map(|it| problem.row(it)[machine]).sum();
                let loads: Vec<Time> = (0..problem.machines()).map(load).collect();
                for ends in all_ends {
                    let (mut ends, mut stage, mut bound) = (ends.clone(), 0, -shared);
                    for segment in &segments {
                        let mut end = 0;
                        for machine in segment.clone() {
                            end = Time::max(end, ends[stage]) + problem.row(job)[machine];
                            (ends[stage], stage) = (end, stage + 1);
                        }
                        bound += end + loads[*segment.end()];
                    }
                    let no_later = |a: &[Time], b: &[Time]| a.iter().zip(b).all(|(a, b)| a <= b);
                    let known = next.entry(set).or_default();
                    if bound < makespan && !known.iter().any(|it| no_later(it, &ends)) {
                        known.retain(|it| !no_later(&ends, it));
                        known.push(ends);
                    }
                }
            }
        }
        next.retain(|_, ends| !ends.is_empty());
        level = next;
    }
    !level.is_empty()
}

#[test]
fn every_tree_finds_what_brute_force_finds() {
    let random = &mut Random::new(21);
    for _ in 0..600 {
        let [first, free, last] = [(0, 3), (2, 5), (0, 3)].map(|(at, n)| at + random.below(n));
        let machines = [2, 3, 4, 6, 9, 10, 18, 70][random.below(8)];
        let problem = varied_shop(random, first + free + last, machines);
        let mut order = random_order(random, &problem);
        let (last, first) = (order.split_off(first + free), order.split_off(free));
        let problem = problem.with_pins(Pins { first, last });
        let optimum = brute_force(&problem, &mut order, 0);
        for &tree in Branching::all_for(&problem) {
            for set in InstructionSet::available() {
                let found = alone::makespan_tree(&problem, tree, set, 1, u64::MAX);
                assert_eq!(proven(&problem, &found), optimum, "{tree:?} {problem:?}");
            }
        }
    }
}

#[test]
fn a_plain_search_finds_nothing_better() {
    let random = &mut Random::new(22);
    let mut finished = vec![];
    for jobs in (8..=14).flat_map(|jobs| [jobs].repeat(4 * (15 - jobs))) {
        let machines = 3 + random.below(2 + (14 - jobs));
        let problem = varied_shop(random, jobs, machines);
        let solved = run(&problem, solve(1), u64::MAX, fastest_set());
        let optimum = proven(&problem, &solved);
        assert!(!plain_search_beats(&problem, optimum), "{problem:?}");
        assert!(
            jobs > 8 || plain_search_beats(&problem, optimum + 1),
            "the twin is blind: {problem:?}"
        );
        for &tree in Branching::all_for(&problem) {
            let found = alone::makespan_tree(&problem, tree, fastest_set(), 1, 50_000);
            finished.push(is_proven_at(optimum, &problem, &found));
        }
    }
    assert!(finished.iter().filter(|&&it| it).count() > finished.len() * 3 / 4);
}

/// These rounds are long enough to be shared out, and to fill the dominance table.
#[test]
fn trees_and_threads_agree_on_harder_shops() {
    let random = &mut Random::new(23);
    let mut finished = vec![];
    for _ in 0..20 {
        let problem = varied_shop(random, 12, 14);
        let optimum = proven(&problem, &run(&problem, solve(1), u64::MAX, fastest_set()));
        for &tree in Branching::all_for(&problem) {
            let [found, again] = [InstructionSet::available().last().unwrap(), fastest_set()]
                .map(|set| alone::makespan_tree(&problem, tree, set, 3, 30_000));
            finished.push(is_proven_at(optimum, &problem, &found));
            assert_eq!(found.order, again.order, "{tree:?} {problem:?}");
        }
    }
    assert!(finished.iter().filter(|&&it| it).count() > finished.len() / 2);
}

/// The jobs are more than a node lists at once, and the path is deeper than a stack would hold.
#[test]
fn a_long_order_is_proven() {
    let random = &mut Random::new(24);
    for no_idle in [true, false] {
        let times: Vec<Time> = (0..20_000 * 4).map(|_| 1 + random.below(99) as Time).collect();
        let problem = Problem::new(times, vec![no_idle; 4]).unwrap();
        let found = alone::makespan_tree(&problem, Branching::Ends, fastest_set(), 2, u64::MAX);
        let solved = run(&problem, solve(1), u64::MAX, fastest_set());
        assert_eq!(proven(&problem, &found), proven(&problem, &solved));
    }
}
