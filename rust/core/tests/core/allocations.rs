use nifsp_core::{Problem, Random, Time};

use crate::problems::{fastest_set, run};
use crate::searches::{iterated_greedy, solve};

/// Only the history and the tables of a proof grow, and by doubling.
#[test]
fn a_longer_search_allocates_no_more() {
    let random = &mut Random::new(11);
    let times: Vec<Time> = (0..60 * 45).map(|_| random.below(100) as Time).collect();
    for every in [1, 3] {
        let problem =
            Problem::new(times.clone(), (0..45).map(|it| it % every == 0).collect()).unwrap();
        for (algorithm, doublings) in [(iterated_greedy(), 2), (solve(1), 30)] {
            let [short, long] = [20, 500].map(|iterations| {
                let search = || {
                    let found = run(&problem, algorithm.clone(), iterations, fastest_set());
                    assert_eq!(found.iterations, iterations);
                };
                allocation_counter::measure(search).count_total
            });
            assert!(long <= short + doublings, "{short} allocations grow to {long}");
        }
    }
}
