//! Many runs on a pool of threads.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

use crate::model::Problem;
use crate::run::{Monitor, Outcome};
use crate::task::Task;

/// Starts the `runs` in their order, and hands each one's index and outcome to `finished`.
/// A run that `monitor` cuts short is dropped.
pub fn run_batch(
    runs: &[(Problem, Task)],
    threads: usize,
    monitor: &Monitor,
    finished: impl Fn(usize, Outcome) + Sync,
) -> io::Result<()> {
    let next = AtomicUsize::new(0);
    let take_turns = || loop {
        let index = next.fetch_add(1, Relaxed);
        let Some((problem, task)) = runs.get(index) else { break };
        let outcome = task.run(problem, Instant::now(), &monitor.beside());
        if monitor.is_stopped() {
            break;
        }
        finished(index, outcome);
    };
    // A pool of its own: the threads of a global one would be missing in a forked child.
    ThreadPoolBuilder::new()
        .num_threads(threads.min(runs.len()).max(1))
        .build_scoped(ThreadBuilder::run, |pool: &ThreadPool| {
            drop(pool.broadcast(|_| take_turns()))
        })
        .map_err(io::Error::other)
}
