//! The unit in which the solver's constants are given, so that none assumes a scale of times.

use crate::model::Problem;

/// The scale of what an order can change: the mean absolute deviation of the difference between a
/// job's times on two neighbouring machines. Never zero.
pub(super) fn spread(problem: &Problem) -> f64 {
    // A few thousand jobs tell as much as all.
    let sample = problem.rows().step_by(problem.jobs().div_ceil(2000));
    let count = sample.len() * (problem.machines() - 1);
    let mut sum = 0.0;
    for times in sample {
        for (times, loads) in times.windows(2).zip(problem.loads().windows(2)) {
            let mean = (loads[0] - loads[1]) as f64 / problem.jobs() as f64;
            sum += ((times[0] - times[1]) as f64 - mean).abs();
        }
    }
    if sum > 0.0 { sum / count as f64 } else { 1.0 }
}
