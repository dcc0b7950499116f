use nifsp_core::{
    Algorithm, Construction, InstructionSet, IteratedGreedy, Job, Random, Shop, Solve,
};

use crate::naive;
use crate::shops::{fastest_set, random_order, random_shop, run};

pub fn solve(threads: usize) -> Algorithm {
    Algorithm::Solve(Solve { threads, start: None })
}

pub fn iterated_greedy() -> Algorithm {
    let start = Construction::Frb5k(5);
    Algorithm::IteratedGreedy(IteratedGreedy { start, destruction: 4, temperature: 0.4 })
}

fn some_shop(random: &mut Random) -> Shop {
    let (jobs, machines) = (1 + random.below(45), 1 + random.below(20));
    random_shop(random, jobs, machines)
}

#[test]
fn every_instruction_set_finds_the_same_true_order() {
    let random = &mut Random::new(8);
    for _ in 0..25 {
        let shop = some_shop(random);
        for algorithm in [Algorithm::Construct(Construction::Frb5k(1)), iterated_greedy(), solve(1)]
        {
            let found = run(&shop, algorithm.clone(), 40, fastest_set());
            let mut jobs = found.order.clone();
            jobs.sort_unstable();
            assert!(jobs.into_iter().eq(0..shop.jobs() as Job), "{shop:?}");
            assert_eq!(found.value, naive::makespan(&shop, &found.order), "{shop:?}");
            assert!(found.lower_bound.is_none_or(|bound| bound <= found.value), "{shop:?}");
            for set in InstructionSet::available().skip(1) {
                assert_eq!(run(&shop, algorithm.clone(), 40, set).order, found.order, "{shop:?}");
            }
        }
    }
}

#[test]
fn more_threads_repeat_exactly() {
    let random = &mut Random::new(9);
    for _ in 0..20 {
        let shop = some_shop(random);
        let [three, again] = [3, 3].map(|it| run(&shop, solve(it), 60, fastest_set()));
        assert_eq!((&three.order, three.iterations), (&again.order, again.iterations), "{shop:?}");
        assert_eq!(three.lower_bound, again.lower_bound, "{shop:?}");
        assert!(three.history.is_sorted_by(|a, b| a.0 <= b.0 && a.1 > b.1), "{shop:?}");
        assert_eq!(three.history.last().unwrap().1, three.value, "{shop:?}");
    }
}

#[test]
fn solve_is_never_worse_than_its_start_or_neh() {
    let random = &mut Random::new(10);
    for _ in 0..20 {
        let shop = some_shop(random);
        let neh = run(&shop, Algorithm::Construct(Construction::Neh), 0, fastest_set());
        let good = run(&shop, iterated_greedy(), 100, fastest_set()).order;
        for start in [good, random_order(random, &shop)] {
            let most = naive::makespan(&shop, &start).min(neh.value);
            let from_start = Algorithm::Solve(Solve { threads: 1, start: Some(start) });
            assert!(run(&shop, from_start, 0, fastest_set()).value <= most, "{shop:?}");
        }
    }
}
