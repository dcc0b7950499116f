//! The shuffles with which one hardware vector works across its lanes.

use fearless_simd::prelude::*;

use super::lanes::{Lane, Register, UP};
use super::row::Row;

/// Shuffles are quickest within blocks of so many bytes.
const BLOCK: usize = 16;

/// Where a lane takes its value from, with the lanes counted on the way of travel.
#[derive(Clone, Copy)]
enum Source {
    /// So many lanes back, in the same block.
    InBlock(usize),
    /// One lane back.
    Neighbour,
    /// The last lane of the block that is so many blocks back.
    BlockEnd(usize),
    /// The other lane of a pair that is so far apart.
    Partner(usize),
}

/// Worked out at compile time, so that the compiler can pick each CPU's best instructions.
struct Shuffle {
    /// For each byte, the byte that it takes: its own where there is no source.
    bytes: [u8; 64],
    /// One bit for each lane whose source comes before it.
    fed: u64,
    crosses_blocks: bool,
}

impl Shuffle {
    const fn new<S: Simd, V: SimdBase<S>>(way: bool, source: Source) -> Self {
        let (size, last) = (size_of::<V::Element>(), V::LEN - 1);
        let (mut shuffle, mut byte) = (Self { bytes: [0; 64], fed: 0, crosses_blocks: false }, 0);
        while byte < size_of::<V>() {
            let (lane, block) = (byte / size, BLOCK / size);
            let own = if way == UP { lane } else { last - lane };
            let from = match source {
                Source::InBlock(back) if back <= own % block => own - back,
                Source::Neighbour if own > 0 => own - 1,
                Source::BlockEnd(back) if back <= own / block => {
                    (own / block + 1 - back) * block - 1
                }
                Source::Partner(apart) if apart <= last => own ^ apart,
                _ => own,
            };
            let taken = if way == UP { from } else { last - from } * size + byte % size;
            shuffle.crosses_blocks |= taken / BLOCK != byte / BLOCK;
            shuffle.bytes[byte] = taken as u8;
            shuffle.fed |= ((from < own) as u64) << lane;
            byte += 1;
        }
        while !shuffle.crosses_blocks && byte > 0 {
            byte -= 1;
            shuffle.bytes[byte] %= BLOCK as u8;
        }
        shuffle
    }

    #[inline(always)]
    fn of<S: Simd, V: SimdBase<S>>(&self, values: V) -> V {
        let bytes = V::ByteVector::from_slice(values.token(), &self.bytes[..size_of::<V>()]);
        if self.crosses_blocks {
            values.swizzle_dyn(bytes)
        } else {
            values.swizzle_dyn_within_blocks(bytes)
        }
    }

    /// `fed` in the lanes whose source comes before them, and `rest` in the others.
    #[inline(always)]
    fn choose<S: Simd, V: SimdBase<S>>(&self, fed: V, rest: V) -> V {
        V::Mask::from_bitmask(fed.token(), self.fed).select(fed, rest)
    }

    #[inline(always)]
    fn of_or<S: Simd, V: SimdBase<S>>(&self, values: V, edge: V) -> V {
        self.choose(self.of(values), edge)
    }

    /// Of each two partners, the first gets the sum of both in `a`, and the second that in `b`.
    #[inline(always)]
    fn merge<S: Simd, V: SimdBase<S>>(&self, a: V, b: V) -> V {
        self.choose(b, a) + self.of(self.choose(a, b))
    }
}

macro_rules! shuffle {
    ($way:expr, $($source:tt)*) => {
        const { &Shuffle::new::<S, V>($way, Source::$($source)*) }
    };
}

impl<S: Simd, V: SimdBase<S, Element: Lane>> Register for Row<S, V, 1> {
    type Times<const K: usize> = Row<S, V, K>;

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
        Self::of([shuffle!(WAY, Neighbour).of_or(self.0[0], edge.0[0])])
    }

    #[inline(always)]
    fn max_before<const WAY: bool>(self, edge: Self) -> Self {
        let ([mut most], [edge]) = (self.0, edge.0);
        // A shuffle that moves nothing compiles to nothing.
        most = most.max(shuffle!(WAY, InBlock(1)).of(most));
        most = most.max(shuffle!(WAY, InBlock(2)).of(most));
        most = most.max(shuffle!(WAY, InBlock(4)).of(most));
        // The slow shuffles across blocks do not wait for each other.
        let mut before = shuffle!(WAY, Neighbour).of_or(most, edge);
        if size_of::<V>() > BLOCK {
            before = before.max(shuffle!(WAY, BlockEnd(1)).of_or(most, edge));
        }
        if size_of::<V>() > 2 * BLOCK {
            let far = shuffle!(WAY, BlockEnd(2)).of_or(most, edge);
            before = before.max(far.max(shuffle!(WAY, BlockEnd(3)).of_or(most, edge)));
        }
        Self::of([before])
    }

    #[inline(always)]
    fn sums(batch: &[Self]) -> Self {
        // The far partners come first: most merges are of them, and theirs are the cheapest.
        let mut parts: [V; 8] = std::array::from_fn(|at| batch[at % Self::BATCH].0[0]);
        if V::LEN >= 8 {
            for at in 0..4 {
                parts[at] = shuffle!(UP, Partner(4)).merge(parts[at], parts[at + 4]);
            }
        }
        if V::LEN >= 4 {
            for at in 0..2 {
                parts[at] = shuffle!(UP, Partner(2)).merge(parts[at], parts[at + 2]);
            }
        }
        let mut sums = shuffle!(UP, Partner(1)).merge(parts[0], parts[1]);
        if V::LEN > 8 {
            sums += shuffle!(UP, Partner(8)).of(sums);
        }
        if V::LEN > 16 {
            sums += shuffle!(UP, Partner(16)).of(sums);
        }
        Self::of([sums])
    }

    #[inline(always)]
    fn least(self, period: usize) -> Self {
        let [mut least] = self.0;
        least = least.min(shuffle!(UP, Partner(1)).of(least));
        least = least.min(shuffle!(UP, Partner(2)).of(least));
        least = least.min(shuffle!(UP, Partner(4)).of(least));
        if period > 8 {
            least = least.min(shuffle!(UP, Partner(8)).of(least));
            least = least.min(shuffle!(UP, Partner(16)).of(least));
        }
        Self::of([least])
    }

    #[inline(always)]
    fn less(self, other: Self) -> u64 {
        self.0[0].simd_lt(other.0[0]).to_bitmask()
    }
}
