//! The numbers that describe an order whose two ends stand and whose middle is open.

use super::blocks::BLOCK;
use crate::model::Time;

pub(super) const FRONT: usize = 0;
pub(super) const BACK: usize = 1;

/// Each row is padded to whole blocks. Those for pairs or for chains are empty if there are none.
#[derive(Clone, Copy)]
pub(super) struct State<Row> {
    /// By end and link. A pair's *room* is the longest time that the next job at that end may take
    /// on the near machine without raising the pair's bound.
    pub rooms: [Row; 2],
    /// By end and link. In a chain, the *lag* is how much later than the near machine the far one
    /// is done with the jobs at that end.
    pub lags: [Row; 2],
    /// For each machine of each chain, its *slack*: the chain's bound less the machine's
    /// front + waiting load + back, and so how much longer it may idle without raising that bound.
    pub slacks: Row,
}

pub(super) type StateRef<'a> = State<&'a [Time]>;
pub(super) type StateMut<'a> = State<&'a mut [Time]>;

/// A list of states, in one allocation.
#[derive(Clone)]
pub(super) struct States {
    numbers: Vec<Time>,
    /// The lengths of a row of rooms, of a row of lags, and of a whole state.
    rooms: usize,
    lags: usize,
    width: usize,
}

/// Cuts a state's `$numbers` into its rows, with `split_at` or `split_at_mut`.
macro_rules! rows {
    ($states:expr, $numbers:expr, $split:ident) => {{
        let (front_rooms, rest) = $numbers.$split($states.rooms);
        let (back_rooms, rest) = rest.$split($states.rooms);
        let (front_lags, rest) = rest.$split($states.lags);
        let (back_lags, slacks) = rest.$split($states.lags);
        State { rooms: [front_rooms, back_rooms], lags: [front_lags, back_lags], slacks }
    }};
}

impl States {
    /// An empty list, for states with at least so many numbers in each kind of row.
    pub fn new(rooms: usize, lags: usize, slacks: usize) -> Self {
        let [rooms, lags, slacks] = [rooms, lags, slacks].map(|it| it.next_multiple_of(BLOCK));
        Self { numbers: Vec::new(), rooms, lags, width: 2 * (rooms + lags) + slacks }
    }

    /// How many numbers a state has.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Adds states of zeros until there are at least `count`.
    #[inline(always)]
    pub fn grow_to(&mut self, count: usize) {
        if self.numbers.len() < count * self.width {
            self.numbers.resize(count * self.width, 0);
        }
    }

    #[inline(always)]
    pub fn get(&self, at: usize) -> StateRef<'_> {
        rows!(self, self.numbers[at * self.width..][..self.width], split_at)
    }

    #[inline(always)]
    pub fn get_mut(&mut self, at: usize) -> StateMut<'_> {
        rows!(self, self.numbers[at * self.width..][..self.width], split_at_mut)
    }

    /// A state to read, and the next one to write.
    #[inline(always)]
    pub fn with_next(&mut self, at: usize) -> (StateRef<'_>, StateMut<'_>) {
        let both = &mut self.numbers[at * self.width..][..2 * self.width];
        let (state, next) = both.split_at_mut(self.width);
        (rows!(self, state, split_at), rows!(self, next, split_at_mut))
    }

    /// Overwrites the state `at` with one of `others`.
    pub fn set(&mut self, at: usize, others: &Self, other: usize) {
        let state = &others.numbers[other * self.width..][..self.width];
        self.numbers[at * self.width..][..self.width].copy_from_slice(state);
    }

    /// Forgets the first state, so that the next takes its place.
    pub fn drop_first(&mut self) {
        self.numbers.drain(..self.width);
    }

    /// Unlike a derived `clone_from`, this keeps its allocation.
    pub fn copy_from(&mut self, other: &Self) {
        self.numbers.clone_from(&other.numbers);
    }
}
