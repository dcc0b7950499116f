//! What one hardware vector can do across its lanes.

use fearless_simd::prelude::*;

use super::row::Row;
use super::{Lane, Vector};

/// The ways in which values travel across the lanes.
pub(crate) const UP: bool = true;
pub(crate) const DOWN: bool = false;

pub(crate) trait Register: Vector {
    /// So many registers are summed together.
    const BATCH: usize = if Self::LANES < 8 { Self::LANES } else { 8 };

    fn splat(cpu: Self::Cpu, value: Self::Lane) -> Self;
    fn lanes(&self) -> &[Self::Lane];
    fn lanes_mut(&mut self) -> &mut [Self::Lane];
    /// `then` in the lanes that are less than in `other`, and `otherwise` in the rest.
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self;
    /// Each value moves on by one lane. The lane that gets none takes that of `edge`.
    fn shifted<const WAY: bool>(self, edge: Self) -> Self;
    /// For each lane, the largest value that comes before it on this way. The lane that has none
    /// takes that of `edge`, which must be no larger than any value.
    fn max_before<const WAY: bool>(self, edge: Self) -> Self;
    /// Lane `i` gets the sum of the lanes of `batch[i % BATCH]`, for a third of the work of
    /// summing each alone.
    fn sums(batch: [Self; 8]) -> Self;
    /// The least value, in every lane, of a register that repeats after `period` lanes.
    fn least(self, period: usize) -> Self;
    /// One bit for each lane, set where it is less than in `other`.
    fn less(self, other: Self) -> u64;
}

/// Each `$lane` takes from the lane `$source` of `$a` and `$b` laid end to end. The compiler sees
/// the pattern, and picks each CPU's best instruction for it.
macro_rules! shuffle {
    ($a:expr, $b:expr, |$lane:ident| $source:expr) => {{
        let (a, b): (V, V) = ($a, $b);
        V::from_fn(
            a.token(),
            #[inline(always)]
            |$lane| {
                let source: usize = $source;
                if source < V::LEN { a.as_slice()[source] } else { b.as_slice()[source - V::LEN] }
            },
        )
    }};
}

/// Shuffles are quickest within blocks of so many lanes.
const fn block<S: Simd, V: SimdBase<S>>() -> usize {
    16 / size_of::<V::Element>()
}

/// Each lane takes the value so far `back` on this way, as counted from its own place on it.
/// Where there is no such lane it takes that of `edge`.
#[inline(always)]
fn fetch<S: Simd, V: SimdBase<S>, const WAY: bool>(
    values: V,
    edge: V,
    back: impl Fn(usize) -> usize,
) -> V {
    shuffle!(values, edge, |lane| {
        let place = if WAY == UP { lane } else { V::LEN - 1 - lane };
        match back(place) {
            back if back > place => V::LEN + lane,
            back if WAY == UP => lane - back,
            back => lane + back,
        }
    })
}

/// Each lane changes places with the one `distance` away, if there is one.
#[inline(always)]
fn swapped<S: Simd, V: SimdBase<S>>(values: V, distance: usize) -> V {
    shuffle!(values, values, |lane| (lane ^ distance) % V::LEN)
}

/// Halves the lanes of `a` and of `b` by adding them in pairs, and gives runs of `run` sums of
/// each in turn.
#[inline(always)]
fn merged<S: Simd, V: SimdBase<S>>(a: V, b: V, run: usize) -> V {
    let span = block::<S, V>().max(2 * run);
    let source = |lane: usize| {
        let (turn, start) = (lane % span / run, lane / span * span);
        start + turn / 2 * run + lane % run + turn % 2 * V::LEN
    };
    shuffle!(a, b, |lane| source(lane)) + shuffle!(a, b, |lane| source(lane) + span / 2)
}

impl<S: Simd, V: SimdBase<S, Element: Lane>> Register for Row<S, V, 1> {
    #[inline(always)]
    fn splat(cpu: S, value: V::Element) -> Self {
        Self::of([V::splat(cpu, value)])
    }

    #[inline(always)]
    fn lanes(&self) -> &[V::Element] {
        self.0[0].as_slice()
    }

    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [V::Element] {
        self.0[0].as_mut_slice()
    }

    #[inline(always)]
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self::of([self.0[0].simd_lt(other.0[0]).select(then.0[0], otherwise.0[0])])
    }

    #[inline(always)]
    fn shifted<const WAY: bool>(self, edge: Self) -> Self {
        Self::of([fetch::<S, V, WAY>(self.0[0], edge.0[0], |_| 1)])
    }

    #[inline(always)]
    fn max_before<const WAY: bool>(self, edge: Self) -> Self {
        let ([mut most], [edge], block) = (self.0, edge.0, block::<S, V>());
        let within = |back| move |place| if back <= place % block { back } else { 0 };
        most = most.max(fetch::<S, V, WAY>(most, most, within(1)));
        most = most.max(fetch::<S, V, WAY>(most, most, within(2)));
        most = most.max(fetch::<S, V, WAY>(most, most, within(4)));
        // The slow shuffles, from the ends of the blocks before, do not wait for each other.
        let across = |blocks| move |place| place % block + 1 + blocks * block;
        let mut before = fetch::<S, V, WAY>(most, edge, |_| 1);
        if V::LEN > block {
            before = before.max(fetch::<S, V, WAY>(most, edge, across(0)));
        }
        if V::LEN > 2 * block {
            let far = fetch::<S, V, WAY>(most, edge, across(1));
            before = before.max(far.max(fetch::<S, V, WAY>(most, edge, across(2))));
        }
        Self::of([before])
    }

    #[inline(always)]
    fn sums(batch: [Self; 8]) -> Self {
        let pair = |at: usize| (batch[at].0[0], batch[at + 1].0[0]);
        let [(a, b), (c, d), (e, f), (g, h)] = [pair(0), pair(2), pair(4), pair(6)];
        let mut sums = merged(a, b, 1);
        if V::LEN >= 4 {
            sums = merged(sums, merged(c, d, 1), 2);
        }
        if V::LEN >= 8 {
            sums = merged(sums, merged(merged(e, f, 1), merged(g, h, 1), 2), 4);
        }
        if V::LEN > 8 {
            sums += swapped(sums, 8);
        }
        if V::LEN > 16 {
            sums += swapped(sums, 16);
        }
        Self::of([sums])
    }

    #[inline(always)]
    fn least(self, period: usize) -> Self {
        let [mut least] = self.0;
        least = least.min(swapped(least, 1 % period));
        least = least.min(swapped(least, 2 % period));
        least = least.min(swapped(least, 4 % period));
        least = least.min(swapped(least, 8 % period));
        Self::of([least.min(swapped(least, 16 % period))])
    }

    #[inline(always)]
    fn less(self, other: Self) -> u64 {
        self.0[0].simd_lt(other.0[0]).to_bitmask()
    }
}
