//! A wrong "optimal" is the worst fault there is, so each tree must find the optimum unaided.

use std::collections::BTreeMap;

use nifsp_core::{Branching, Goal, InstructionSet, Job, Outcome, Random, Shop, Time};

use crate::naive;
use crate::searches::solve;
use crate::shops::{fastest_set, random_order, random_shop, run};

/// Any random shop, or one whose jobs differ in size, or that has one giant or one tiny step.
fn varied_shop(random: &mut Random, jobs: usize, machines: usize) -> Shop {
    let shop = random_shop(random, jobs, machines);
    let (mean, kind) = (1 + shop.total() / shop.size() as Time, random.below(6));
    let mut times = vec![];
    for (job, row) in shop.rows().enumerate() {
        let size = mean * random.below(4) as Time;
        times.extend(row.iter().map(|&time| match kind {
            0 | 1 => time + size,
            2 if job == 0 => 1000 * time,
            3 => time % 4 * 1_000_003 + random.below(3) as Time,
            _ => time,
        }));
    }
    Shop::new(times, shop.no_idle().to_vec()).unwrap()
}

fn proven(shop: &Shop, goal: &Goal, found: &Outcome) -> Time {
    let mut jobs = goal.complete(&found.order);
    assert_eq!(naive::makespan(shop, &jobs), found.value, "{shop:?} {goal:?}");
    assert_eq!(found.lower_bound, Some(found.value), "{shop:?} {goal:?}");
    jobs.sort_unstable();
    assert!(jobs.into_iter().eq(0..shop.jobs() as Job), "{shop:?} {goal:?}");
    found.value
}

/// Either tree has shops that it cannot finish, but even then it must be right so far.
fn is_proven_at(optimum: Time, shop: &Shop, found: &Outcome) -> bool {
    assert!(found.lower_bound <= Some(optimum) && optimum <= found.value, "{shop:?}");
    found.lower_bound == Some(found.value) && proven(shop, &Goal::default(), found) == optimum
}

fn brute_force(shop: &Shop, goal: &Goal, free: &mut [Job], fixed: usize) -> Time {
    let with_next = |at| {
        free.swap(fixed, at);
        let least = brute_force(shop, goal, free, fixed + 1);
        free.swap(fixed, at);
        least
    };
    let least = (fixed..shop.jobs() - goal.first.len() - goal.last.len()).map(with_next).min();
    least.unwrap_or_else(|| naive::makespan(shop, &goal.complete(free)))
}

/// Whether any order is below `makespan`. It builds all orders from the front, and drops one only
/// if its loads alone are too much, or another of the same jobs frees no machine later.
fn plain_search_beats(shop: &Shop, makespan: Time) -> bool {
    let segments = shop.segments();
    let stages: Vec<usize> = segments.iter().cloned().flatten().collect();
    let shared: Time = segments[1..].iter().map(|it| shop.loads()[*it.start()]).sum();
    let mut level = BTreeMap::from([(0_u32, vec![vec![0; stages.len()]])]);
    for _ in 0..shop.jobs() {
        let mut next = BTreeMap::<u32, Vec<Vec<Time>>>::new();
        for (set, all_ends) in &level {
            for job in (0..shop.jobs() as Job).filter(|job| set >> job & 1 == 0) {
                let set = set | 1 << job;
                let waiting = (0..shop.jobs() as Job).filter(|job| set >> job & 1 == 0);
                let load = |machine: usize| waiting.clone().map(|it| shop.row(it)[machine]).sum();
                let loads: Vec<Time> = (0..shop.machines()).map(load).collect();
                for ends in all_ends {
                    let (mut ends, mut stage, mut bound) = (ends.clone(), 0, -shared);
                    for segment in &segments {
                        let mut end = 0;
                        for machine in segment.clone() {
                            end = Time::max(end, ends[stage]) + shop.row(job)[machine];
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
        let shop = varied_shop(random, first + free + last, machines);
        let mut order = random_order(random, &shop);
        let (last, first) = (order.split_off(first + free), order.split_off(free));
        let goal = &Goal { first, last, ..Goal::default() };
        let optimum = brute_force(&shop, goal, &mut order, 0);
        for tree in Branching::all_for(&shop, goal) {
            for set in InstructionSet::available() {
                let found = tree.alone(&shop, goal, set, 1, u64::MAX);
                assert_eq!(proven(&shop, goal, &found), optimum, "{tree:?} {shop:?} {goal:?}");
            }
        }
    }
}

#[test]
fn a_plain_search_finds_nothing_better() {
    let (random, goal) = (&mut Random::new(22), &Goal::default());
    let mut finished = vec![];
    for jobs in (8..=14).flat_map(|jobs| [jobs].repeat(4 * (15 - jobs))) {
        let machines = 3 + random.below(2 + (14 - jobs));
        let shop = varied_shop(random, jobs, machines);
        let solved = run(&shop, solve(1), u64::MAX, fastest_set());
        let optimum = proven(&shop, goal, &solved);
        assert!(!plain_search_beats(&shop, optimum), "{shop:?}");
        assert!(jobs > 8 || plain_search_beats(&shop, optimum + 1), "the twin is blind: {shop:?}");
        for tree in Branching::all_for(&shop, goal) {
            let found = tree.alone(&shop, goal, fastest_set(), 1, 50_000);
            finished.push(is_proven_at(optimum, &shop, &found));
        }
    }
    assert!(finished.iter().filter(|&&it| it).count() > finished.len() * 3 / 4);
}

/// These rounds are long enough to be shared out, and to fill the memory of nodes.
#[test]
fn trees_and_threads_agree_on_harder_shops() {
    let (random, goal) = (&mut Random::new(23), &Goal::default());
    let mut finished = vec![];
    for _ in 0..20 {
        let shop = varied_shop(random, 12, 14);
        let optimum = proven(&shop, goal, &run(&shop, solve(1), u64::MAX, fastest_set()));
        for tree in Branching::all_for(&shop, goal) {
            let [found, again] = [InstructionSet::available().last().unwrap(), fastest_set()]
                .map(|set| tree.alone(&shop, goal, set, 3, 30_000));
            finished.push(is_proven_at(optimum, &shop, &found));
            assert_eq!(found.order, again.order, "{tree:?} {shop:?}");
        }
    }
    assert!(finished.iter().filter(|&&it| it).count() > finished.len() / 2);
}

/// The jobs are more than a node lists at once, and the path is deeper than a stack would hold.
#[test]
fn a_long_order_is_proven() {
    let (random, goal) = (&mut Random::new(24), &Goal::default());
    for no_idle in [true, false] {
        let times = (0..20_000 * 4).map(|_| 1 + random.below(99) as Time).collect();
        let shop = Shop::new(times, vec![no_idle; 4]).unwrap();
        let found = Branching::Ends.alone(&shop, goal, fastest_set(), 2, u64::MAX);
        let solved = run(&shop, solve(1), u64::MAX, fastest_set());
        assert_eq!(proven(&shop, goal, &found), proven(&shop, goal, &solved));
    }
}
