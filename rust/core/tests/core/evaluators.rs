use std::collections::BTreeSet;

use nifsp_core::{Goal, InstructionSet, Job, Random, Shop, Time, Width, evaluator, lane_width};

use crate::naive;
use crate::shops::{fastest_set, random_order, random_shop};

/// On both sides of every boundary between vectors, registers and strips.
const MACHINES: [usize; 18] = [1, 2, 3, 5, 6, 9, 10, 17, 18, 33, 34, 49, 50, 65, 66, 129, 130, 200];

/// Moves jobs of `order` about, and holds every instruction set's answers against the simulation.
/// Every other time, some jobs at its ends are pinned.
fn check(shop: &Shop, mut order: Vec<Job>, moves: usize, random: &mut Random) {
    let pinned = random.below(2) * random.below(order.len().min(8));
    let first: Vec<_> = order.drain(..random.below(pinned + 1)).collect();
    let last = order.split_off(order.len() + first.len() - pinned);
    let goal = &Goal { first, last, ..Goal::default() };
    let makespan = |order: &[Job]| naive::makespan(shop, &goal.complete(order));
    let mut lines: Vec<_> =
        InstructionSet::available().map(|set| evaluator(shop, goal, set)).collect();
    for line in &mut lines {
        assert_eq!(line.value_of(&order), makespan(&order), "{shop:?}");
        line.set_order(&order);
    }
    let (mut held, mut scanned) = (Vec::new(), Vec::new());
    // The values of `job` at each position, and the order with it at the best.
    let insertions = |order: &mut Vec<Job>, job| {
        let all = naive::insertions(shop, &goal.complete(order), job);
        let values = all[goal.first.len()..=goal.first.len() + order.len()].to_vec();
        order.insert(values.iter().zip(0..).min().unwrap().1, job);
        values
    };
    for turn in 0..moves {
        let job = order.remove(random.below(order.len()));
        let is_new = turn % 32 == 1;
        if is_new {
            for line in &mut lines {
                line.set_order(&order);
                assert_eq!(line.value(), makespan(&order), "{shop:?}");
            }
        }
        let (without, expected) = (order.clone(), insertions(&mut order, job));
        for line in &mut lines {
            assert_eq!(line.value_of(&without), makespan(&without), "{shop:?}");
            if is_new {
                line.insertion_values(job, &mut scanned);
                assert_eq!(scanned, expected, "{shop:?}");
                line.insert_best(job);
            } else {
                line.reinsert(job);
            }
            line.copy_order(&mut held);
            assert_eq!((&held, Some(&line.value())), (&order, expected.iter().min()), "{shop:?}");
        }
    }
}

#[test]
fn every_path_agrees_with_the_simulation() {
    let random = &mut Random::new(1);
    for machines in MACHINES {
        let mut widths = BTreeSet::new();
        for _ in 0..if machines < 10 { 200 } else { 50 } {
            let jobs = 1 + random.below(16);
            let shop = random_shop(random, jobs, machines);
            widths.insert((lane_width(&shop), shop.is_all_no_idle()));
            check(&shop, random_order(random, &shop), 4, random);
        }
        assert_eq!(widths.len(), if machines > 2 { 6 } else { 3 }, "{machines} machines");
    }
}

#[test]
fn long_orders_stay_right_as_their_blocks_fill_and_empty() {
    let random = &mut Random::new(2);
    for machines in [2, 3, 4, 4, 7, 7, 12, 20] {
        let jobs = 60 + random.below(80);
        let shop = random_shop(random, jobs, machines);
        check(&shop, random_order(random, &shop), 120, random);
    }
}

/// The layout changes as an order grows, and thousands of jobs make more than 64 blocks.
#[test]
fn a_growing_order_takes_the_best_of_the_positions_priced() {
    let (random, mut values, mut held) = (&mut Random::new(5), Vec::new(), Vec::new());
    for (jobs, dealt, every) in [(300, 0, 1), (300, 0, 3), (6000, 5900, 1), (6000, 5900, 3)] {
        let times = (0..jobs * 6).map(|_| random.below(20) as Time).collect();
        let shop = Shop::new(times, (0..6).map(|it| it % every == 0).collect()).unwrap();
        for set in InstructionSet::available() {
            let [mut line, mut pricer] = [set; 2].map(|it| evaluator(&shop, &Goal::default(), it));
            let mut order: Vec<Job> = (0..dealt).collect();
            line.set_order(&order);
            for new in dealt..jobs as Job {
                for is_new in [true, false] {
                    let job = if is_new { new } else { order.remove(random.below(order.len())) };
                    pricer.set_order(&order);
                    pricer.insertion_values(job, &mut values);
                    let (&least, at) = values.iter().zip(0..).min().unwrap();
                    order.insert(at, job);
                    if is_new {
                        line.insert_best(job)
                    } else {
                        line.reinsert(job)
                    }
                    line.copy_order(&mut held);
                    assert_eq!((&held, least), (&order, shop.makespan(&order)));
                }
            }
        }
    }
}

#[test]
fn an_order_of_any_length_fits_its_blocks() {
    let mut held = Vec::new();
    for jobs in (1..1200).chain([9_999, 10_000, 65_535, 100_000]) {
        let shop = Shop::new(vec![1; 2 * jobs], vec![true; 2]).unwrap();
        let order: Vec<Job> = (0..jobs as Job).collect();
        let mut line = evaluator(&shop, &Goal::default(), fastest_set());
        line.set_order(&order);
        line.copy_order(&mut held);
        assert_eq!(held, order);
    }
}

/// Scales patterns that strain the lanes to the last factor at which a width is chosen.
#[test]
fn no_lane_overflows_at_the_edge_of_its_width() {
    let random = &mut Random::new(3);
    let patterns: [fn(usize, usize) -> bool; 6] = [
        |_, machine| machine % 2 == 0,
        |job, machine| (job + machine) % 2 == 0,
        |job, _| job == 0,
        |job, machine| job == 0 && machine == 1,
        |job, machine| (job < 2) == (machine == 0),
        |_, _| true,
    ];
    for (machines, jobs) in [(2, 1), (2, 9), (3, 2), (3, 14), (18, 5), (66, 4)] {
        for (pattern, every) in patterns.iter().flat_map(|it| [(it, 1), (it, 2), (it, 99)]) {
            let scaled = |factor: Time| {
                let time =
                    |cell: usize| factor * Time::from(pattern(cell / machines, cell % machines));
                let no_idle = (0..machines).map(|machine| machine % every == 0);
                Shop::new((0..jobs * machines).map(time).collect(), no_idle.collect()).unwrap()
            };
            for width in [Width::Bits16, Width::Bits32] {
                let (mut fits, mut overflows) = (0, 1 << 32);
                while overflows - fits > 1 {
                    let middle = (fits + overflows) / 2;
                    let fitting = lane_width(&scaled(middle)) <= width;
                    *(if fitting { &mut fits } else { &mut overflows }) = middle;
                }
                for shop in [scaled(fits), scaled(overflows)] {
                    check(&shop, (0..jobs as Job).collect(), 4, random);
                    check(&shop, random_order(random, &shop), 4, random);
                }
            }
        }
    }
}

#[test]
fn a_schedule_is_the_simulation() {
    let random = &mut Random::new(4);
    for machines in MACHINES.into_iter().cycle().take(300) {
        let jobs = 1 + random.below(12);
        let shop = random_shop(random, jobs, machines);
        let order = random_order(random, &shop);
        let starts = shop.starts(&order);
        for (machine, ends) in naive::ends(&shop, &order).into_iter().enumerate() {
            let end =
                |&job: &Job| starts[job as usize * machines + machine] + shop.row(job)[machine];
            assert_eq!(order.iter().map(end).collect::<Vec<_>>(), ends, "{shop:?}");
        }
        assert_eq!(shop.makespan(&order), naive::makespan(&shop, &order), "{shop:?}");
    }
}
