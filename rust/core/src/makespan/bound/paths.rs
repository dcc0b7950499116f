//! Weighted means of the paths through a segment.
//!
//! A segment's makespan is its longest path of operations, where each step leads to the next
//! job or to the next machine. Only the paths that change machines near the ends of the order
//! count here, so the table has a column for each slot at the ends, and one for all jobs between.

pub(super) const END_SLOTS: usize = 10;

/// One machine's row of the table. The middle column stands between the two ends.
pub(super) type Row = [f64; 2 * END_SLOTS + 1];

/// Weighs each path through `times` by exp(length / `softness`), and one more that is `floor`
/// long and has no cells. Writes each cell's share of the weight, and gives that of the floor.
///
/// Each end has `slots` columns. Whatever the rounding before it, the last loop splits one
/// unit among the paths, which is all that the bound relies on.
pub(super) fn weigh(
    times: &[Row],
    slots: usize,
    floor: f64,
    softness: f64,
    shares: &mut [Row],
) -> f64 {
    // The soft maximum of the paths to each cell; `shares` keeps what part comes from above.
    let mut lengths: Row = [f64::NEG_INFINITY; _];
    for (machine, (times, from_above)) in times.iter().zip(&mut *shares).enumerate() {
        let mut left = if machine == 0 { 0.0 } else { f64::NEG_INFINITY };
        for column in 0..=2 * slots {
            let above = if column == slots { f64::NEG_INFINITY } else { lengths[column] };
            (left, from_above[column]) = soft_max(above, left);
            left += times[column] / softness;
            lengths[column] = left;
        }
    }
    let (_, floor_share) = soft_max(floor / softness, lengths[2 * slots]);
    let mut from_below: Row = [0.0; _];
    from_below[2 * slots] = 1.0 - floor_share;
    for shares in shares.iter_mut().rev() {
        let mut from_right = 0.0;
        for column in (0..=2 * slots).rev() {
            let share = from_right + from_below[column];
            from_below[column] = share * shares[column];
            from_right = share - from_below[column];
            shares[column] = share;
        }
    }
    floor_share
}

/// ln(eᵃ + eᵇ), and the part of that sum which is eᵃ.
fn soft_max(a: f64, b: f64) -> (f64, f64) {
    if (a - b).abs() > 20.0 {
        return if a > b { (a, 1.0) } else { (b, 0.0) };
    }
    let sum = 1.0 + libm::exp(b - a);
    (a + libm::log(sum), 1.0 / sum)
}
