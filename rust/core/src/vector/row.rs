//! A few hardware vectors that act as one.

use std::marker::PhantomData;

use fearless_simd::prelude::*;

use super::lanes::{Lane, Vector};
use crate::model::Time;

/// `K` registers of type `V`. With `K` known to the compiler, a sweep keeps its state in them.
#[derive(Clone, Copy)]
pub(super) struct Row<S, V, const K: usize>(pub [V; K], PhantomData<S>);

impl<S, V, const K: usize> Row<S, V, K> {
    #[inline(always)]
    pub fn of(registers: [V; K]) -> Self {
        Self(registers, PhantomData)
    }
}

macro_rules! lane_by_lane {
    ($($name:ident => $operation:path),*) => {$(
        #[inline(always)]
        fn $name(mut self, other: Self) -> Self {
            for k in 0..K {
                self.0[k] = $operation(self.0[k], other.0[k]);
            }
            self
        }
    )*};
}

impl<S: Simd, V: SimdBase<S, Element: Lane>, const K: usize> Vector for Row<S, V, K> {
    type Lane = V::Element;
    type Cpu = S;
    type Register = Row<S, V, 1>;
    const LANES: usize = K * V::LEN;

    #[inline(always)]
    fn enable<R>(cpu: S, work: impl FnOnce() -> R) -> R {
        cpu.vectorize(work)
    }

    #[inline(always)]
    fn zero(cpu: S) -> Self {
        Self([V::splat(cpu, V::Element::default()); K], PhantomData)
    }

    #[inline(always)]
    fn load(cpu: S, mut times: impl Iterator<Item = Time>) -> Self {
        let mut row = Self::zero(cpu);
        for register in &mut row.0 {
            for (lane, time) in register.as_mut_slice().iter_mut().zip(&mut times) {
                *lane = Lane::wrap(time);
            }
        }
        row
    }

    lane_by_lane!(add => std::ops::Add::add, sub => std::ops::Sub::sub, max => V::max, min => V::min);

    #[inline(always)]
    fn folded(self) -> Self::Register {
        let mut sum = self.0[0];
        for k in 1..K {
            sum += self.0[k];
        }
        Row::of([sum])
    }

    #[inline(always)]
    fn sum(self) -> Time {
        self.folded().0[0].reduce_sum().into()
    }

    #[inline(always)]
    fn wide_sum(self) -> Time {
        let mut sum = 0;
        for register in &self.0 {
            for &lane in register.as_slice() {
                sum += lane.into();
            }
        }
        sum
    }
}
