use nifsp_core::{InstructionSet, Job, Monitor, Problem, Random, alone, lower_bound};

use crate::naive;
use crate::problems::{fastest_set, random_shop};

#[test]
fn a_few_jobs_are_solved_exactly() {
    let random = &mut Random::new(5);
    for _ in 0..400 {
        let (jobs, machines) = (1 + random.below(6), 1 + random.below(9));
        let problem = random_shop(random, jobs, machines);
        let bound = lower_bound(&problem, fastest_set(), &Monitor::default());
        assert_eq!(bound, naive::optimum(&problem), "{problem:?}");
    }
}

/// Copies of the last job make a shop long, and yet every order can be tried.
#[test]
fn the_assignment_bound_is_never_above_the_optimum() {
    let random = &mut Random::new(6);
    let mut met = 0;
    for (jobs, kinds) in [(11, 5), (12, 4), (20, 3), (21, 4), (40, 3)].into_iter().cycle().take(40)
    {
        let machines = 3 + random.below(6);
        let few = random_shop(random, kinds, machines);
        let rows = (0..jobs).map(|job| few.row(job.min(kinds as Job - 1)));
        let problem =
            Problem::new(rows.flatten().copied().collect::<Vec<_>>(), few.no_idle().to_vec())
                .unwrap();
        let bound = |set| alone::relaxation(&problem, set);
        let (bounds, optimum): (Vec<_>, _) =
            (InstructionSet::available().map(bound).collect(), naive::optimum(&problem));
        assert!(
            bounds.iter().all(|&it| it == bounds[0] && it <= optimum),
            "{bounds:?} {problem:?}"
        );
        met += usize::from(bounds[0] == optimum);
    }
    assert!(met >= 10, "only {met} bounds are close enough to tell");
}

#[test]
fn a_bound_that_is_cut_short_still_holds() {
    let (random, stopped) = (&mut Random::new(7), Monitor::default());
    stopped.stop();
    for _ in 0..50 {
        let problem = random_shop(random, 12, 4);
        let full = lower_bound(&problem, fastest_set(), &Monitor::default());
        assert!(lower_bound(&problem, fastest_set(), &stopped) <= full, "{problem:?}");
    }
}
