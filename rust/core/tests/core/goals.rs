//! Due dates, changeovers and pinned jobs, with every objective and on every kind of line.

use std::collections::BTreeSet;
use std::thread;
use std::time::Instant;

use nifsp_core::{
    Algorithm, Construction, Goal, InstructionSet, Job, Limits, Monitor, Objective, Outcome,
    Random, Shop, Solve, Task, Time, evaluator, lower_bound,
};

use crate::naive;
use crate::searches::{iterated_greedy, solve};
use crate::shops::{fastest_set, random_order, random_shop};

const OBJECTIVES: [Objective; 3] = [Objective::Makespan, Objective::Tardiness, Objective::Flowtime];

/// Changeovers of any kind or none, and due dates that are near, past, far off or absent.
pub fn random_problem(random: &mut Random, jobs: usize, machines: usize) -> (Shop, Goal) {
    let mut shop = random_shop(random, jobs, machines);
    let objective = OBJECTIVES[random.below(3)];
    let mean = shop.total() as usize / shop.size() + 1;
    while !shop.has_changeovers()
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
        shop = shop.with_changeovers(families, tables).unwrap();
    }
    let span = shop.makespan(&random_order(random, &shop)) as usize * (1 + random.below(3)) / 2;
    let due = |_| match random.below(20) {
        0 | 1 => Time::MAX,
        2 => -(random.below(3 * span + 99_999) as Time),
        _ => random.below(span + 1) as Time,
    };
    let shop = shop.with_due_dates((0..jobs).map(due).collect()).unwrap();
    let mut jobs = random_order(random, &shop).into_iter();
    let mut pinned = || jobs.by_ref().take([0, 0, 0, 1, 2][random.below(5)]).collect();
    let goal = Goal { objective, first: pinned(), last: pinned() };
    (shop, goal)
}

pub fn run(
    problem: &(Shop, Goal),
    algorithm: Algorithm,
    iterations: u64,
    set: InstructionSet,
) -> Outcome {
    task(&problem.1, algorithm, iterations, set).run(
        &problem.0,
        Instant::now(),
        &Monitor::default(),
    )
}

fn task(goal: &Goal, algorithm: Algorithm, iterations: u64, set: InstructionSet) -> Task {
    let limits = Limits { iterations: Some(iterations), ..Limits::default() };
    Task { algorithm, goal: goal.clone(), seed: 7, limits, instruction_set: set }
}

/// The order holds every job, the pinned ones at their ends, and has the score that is claimed.
fn check_outcome((shop, goal): &(Shop, Goal), found: &Outcome) {
    let free = goal.free_of(shop, found.order.iter().copied());
    assert_eq!(goal.complete(&free), found.order, "{shop:?} {goal:?}");
    let mut jobs = found.order.clone();
    jobs.sort_unstable();
    assert!(jobs.into_iter().eq(0..shop.jobs() as Job), "{shop:?} {goal:?}");
    assert_eq!(found.score(), naive::score(shop, goal, &free), "{shop:?} {goal:?}");
    assert!(found.lower_bound.is_none_or(|bound| bound <= found.value), "{shop:?} {goal:?}");
    assert!(found.history.is_sorted_by(|a, b| a.0 <= b.0 && a.1 > b.1), "{shop:?} {goal:?}");
    assert_eq!(found.history.last().unwrap().1, found.value, "{shop:?} {goal:?}");
}

fn check_evaluator((shop, goal): &(Shop, Goal), random: &mut Random) {
    let mut order = goal.free_of(shop, random_order(random, shop));
    let mut lines: Vec<_> =
        InstructionSet::available().map(|set| evaluator(shop, goal, set)).collect();
    lines.iter_mut().for_each(|line| line.set_order(&order));
    let (mut held, mut values) = (Vec::new(), Vec::new());
    for turn in 0..if order.is_empty() { 0 } else { 6 } {
        let (job, is_new) = (order.remove(random.below(order.len())), turn % 3 == 1);
        let with_job =
            |at| naive::score(shop, goal, &[&order[..at], &[job], &order[at..]].concat());
        let expected: Vec<_> = (0..=order.len()).map(with_job).collect();
        for line in &mut lines {
            assert_eq!(line.value_of(&[job]), naive::score(shop, goal, &[job]).value);
            if is_new {
                line.set_order(&order);
                assert_eq!(line.score(), naive::score(shop, goal, &order), "{shop:?} {goal:?}");
                line.insertion_values(job, &mut values);
                assert!(values.iter().eq(expected.iter().map(|it| &it.value)), "{shop:?} {goal:?}");
                line.insert_best(job);
            } else {
                line.reinsert(job);
            }
        }
        let (&best, at) = expected.iter().zip(0..).min().unwrap();
        order.insert(at, job);
        for line in &mut lines {
            line.copy_order(&mut held);
            assert_eq!((&held, line.score()), (&order, best), "{shop:?} {goal:?}");
        }
    }
}

#[test]
fn every_evaluator_agrees_with_the_simulation() {
    let random = &mut Random::new(21);
    for (cases, most_jobs, most_machines) in [(600, 9, 8), (100, 80, 6), (150, 8, 70)] {
        for _ in 0..cases {
            let (jobs, machines) = (1 + random.below(most_jobs), 1 + random.below(most_machines));
            check_evaluator(&random_problem(random, jobs, machines), random);
        }
    }
}

#[test]
fn a_schedule_with_changeovers_is_the_simulation() {
    let random = &mut Random::new(22);
    for _ in 0..300 {
        let (jobs, machines) = (1 + random.below(9), 1 + random.below(9));
        let (shop, goal) = random_problem(random, jobs, machines);
        let free = goal.free_of(&shop, random_order(random, &shop));
        let order = goal.complete(&free);
        let starts = shop.starts(&order);
        for (machine, ends) in naive::ends(&shop, &order).into_iter().enumerate() {
            let end =
                |&job: &Job| starts[job as usize * machines + machine] + shop.row(job)[machine];
            assert_eq!(order.iter().map(end).collect::<Vec<_>>(), ends, "{shop:?}");
        }
        assert_eq!(
            goal.score(&shop, &free),
            naive::score(&shop, &goal, &free),
            "{shop:?} {goal:?}"
        );
        assert!(shop.makespan(&order) <= shop.horizon(), "{shop:?}");
    }
}

#[test]
fn a_few_jobs_are_solved_exactly() {
    let random = &mut Random::new(23);
    for _ in 0..700 {
        let (jobs, machines) = (1 + random.below(7), 1 + random.below(6));
        let problem @ (shop, goal) = &random_problem(random, jobs, machines);
        let (best, found) =
            (naive::best_score(shop, goal, |job| job), run(problem, solve(1), 0, fastest_set()));
        check_outcome(problem, &found);
        assert_eq!(
            (found.score(), found.lower_bound),
            (best, Some(best.value)),
            "{shop:?} {goal:?}"
        );
        assert_eq!(lower_bound(shop, goal, fastest_set(), &Monitor::default()), best.value);
    }
}

/// Beyond ten jobs, only a shop with few kinds of them can be held against all its orders.
#[test]
fn no_order_beats_a_bound_or_a_proof_on_more_jobs() {
    let (random, mut proofs) = (&mut Random::new(24), 0);
    for _ in 0..150 {
        let (kinds, machines) = (2 + random.below(3), 1 + random.below(5));
        let (shop, goal) = random_problem(random, kinds, machines);
        let Some(&common) = goal.free_jobs(&shop).first() else { continue };
        let originals: Vec<Job> = (0..kinds as Job).chain([common; 10]).collect();
        let problem @ (shop, goal) = &(with_copies(&shop, &originals, random), goal);
        let best = naive::best_score(shop, goal, |job| originals[job as usize]);
        assert!(
            lower_bound(shop, goal, fastest_set(), &Monitor::default()) <= best.value,
            "{problem:?}"
        );
        let found = run(problem, solve(1), 400, fastest_set());
        check_outcome(problem, &found);
        assert!(found.lower_bound.unwrap() <= best.value, "{problem:?}");
        if found.iterations < 400 {
            assert_eq!(found.score(), best, "{problem:?}");
            proofs += 1;
        }
    }
    assert!(proofs > 50, "only {proofs} runs ended early");
}

/// A shop whose jobs are these jobs of `shop`, each in a family with its copies.
fn with_copies(shop: &Shop, originals: &[Job], random: &mut Random) -> Shop {
    let times = originals.iter().flat_map(|&job| shop.row(job)).copied().collect();
    let (jobs, spare) = (0..shop.jobs() as Job, random.below(2) as Time);
    let table = |machine| {
        let link = move |from, to| {
            shop.changeovers().between(machine, from, to) + spare * Time::from(from != to)
        };
        let row = |from| jobs.clone().map(move |to| link(from, to));
        (vec![machine], jobs.clone().flat_map(row).collect())
    };
    let due =
        |&job: &Job| if shop.due(job) < shop.horizon() { 3 * shop.due(job) } else { Time::MAX };
    Shop::new(times, shop.no_idle().to_vec())
        .and_then(|it| {
            it.with_changeovers(Some(originals.to_vec()), (0..shop.machines()).map(table).collect())
        })
        .and_then(|it| it.with_due_dates(originals.iter().map(due).collect()))
        .unwrap()
}

#[test]
fn every_instruction_set_finds_the_same_true_order() {
    let random = &mut Random::new(25);
    for _ in 0..60 {
        let (jobs, machines) = (14 + random.below(40), 1 + random.below(8));
        let problem = &random_problem(random, jobs, machines);
        for algorithm in [Algorithm::Construct(Construction::Frb5k(9)), iterated_greedy(), solve(1)]
        {
            let iterations = if matches!(algorithm, Algorithm::Solve(_)) { 60 } else { 2 };
            let found = run(problem, algorithm.clone(), iterations, fastest_set());
            check_outcome(problem, &found);
            for set in InstructionSet::available().skip(1) {
                let again = run(problem, algorithm.clone(), iterations, set);
                assert_eq!(again.order, found.order, "{problem:?}");
            }
        }
    }
}

#[test]
fn more_threads_repeat_exactly_and_are_never_worse() {
    let random = &mut Random::new(26);
    for _ in 0..20 {
        let (jobs, machines) = (22 + random.below(20), 1 + random.below(6));
        let problem = &random_problem(random, jobs, machines);
        let [one, three, again] = [1, 3, 3].map(|it| run(problem, solve(it), 80, fastest_set()));
        check_outcome(problem, &three);
        assert_eq!(
            (&three.order, three.iterations),
            (&again.order, again.iterations),
            "{problem:?}"
        );
        assert!(three.score() <= one.score(), "{problem:?}");
    }
}

#[test]
fn the_history_has_every_value_that_any_thread_has_shown() {
    let random = &mut Random::new(29);
    for _ in 0..10 {
        let (shop, goal) = &random_problem(random, 50, 8);
        let (task, monitor) = (task(goal, solve(3), 30, fastest_set()), Monitor::default());
        let mut shown = BTreeSet::new();
        let found = thread::scope(|scope| {
            let run = scope.spawn(|| task.run(shop, Instant::now(), &monitor));
            while !run.is_finished() {
                shown.extend(monitor.progress().map(|(value, _)| value));
                thread::yield_now();
            }
            run.join().unwrap()
        });
        let history = found.history.iter().map(|&(_, value)| value).collect();
        assert!(shown.is_subset(&history), "{shown:?} {history:?}");
        assert_eq!(monitor.progress().unwrap().0, found.value);
    }
}

#[test]
fn solve_is_never_worse_than_its_start_or_neh_or_the_order_by_due_date() {
    let random = &mut Random::new(27);
    for _ in 0..40 {
        let (jobs, machines) = (22 + random.below(20), 1 + random.below(6));
        let problem @ (shop, goal) = &random_problem(random, jobs, machines);
        let neh = run(problem, Algorithm::Construct(Construction::Neh), 0, fastest_set()).score();
        let mut by_due = goal.free_jobs(shop);
        by_due.sort_by_key(|&job| shop.due(job));
        let most = neh.min(naive::score(shop, goal, &by_due));
        for start in [run(problem, solve(1), 50, fastest_set()).order, random_order(random, shop)] {
            let most = most.min(naive::score(shop, goal, &goal.free_of(shop, start.clone())));
            let found = run(
                problem,
                Algorithm::Solve(Solve { threads: 1, start: Some(start) }),
                0,
                fastest_set(),
            );
            check_outcome(problem, &found);
            assert!(found.score() <= most, "{problem:?}");
        }
    }
}

#[test]
fn sums_that_could_overflow_are_refused_and_the_largest_others_are_right() {
    let random = &mut Random::new(28);
    for no_idle in [[false; 3], [true; 3], [false, true, false]] {
        let shop = |time: Time| {
            let times = (0..18).map(|cell| time - cell * cell % 7 * (time / 99)).collect();
            let due = vec![0, 3 * time, Time::MAX, 5 * time, 0, 9 * time];
            Shop::new(times, no_idle.to_vec()).unwrap().with_due_dates(due).unwrap()
        };
        let (fits, too_large) = (shop((1 << 62) / 108), shop((1 << 62) / 100));
        for objective in [Objective::Tardiness, Objective::Flowtime] {
            let goal = Goal { objective, ..Goal::default() };
            assert!(goal.check(&fits).is_ok() && goal.check(&too_large).is_err());
            let best = naive::best_score(&fits, &goal, |job| job);
            let problem = &(fits.clone(), goal);
            check_evaluator(problem, random);
            assert_eq!(run(problem, solve(1), 9, fastest_set()).score(), best);
        }
    }
}
