//! The keys of the fronts that were met so far, by state: their jobs and their last family.

use crate::model::Time;

/// A new front is compared with so many of the latest in its state.
const MOST_RIVALS: usize = 32;
/// With many no-idle machines, hardly any front dominates another. So each look-up costs a unit of
/// credit, each dominated front earns some, and the table is left alone once the credit is spent.
const FIRST_CREDIT: u64 = 20_000;
const REWARD: u64 = 30;

/// Where an entry begins in `entries`.
type Entry = u32;
const NO_ENTRY: Entry = 0;

pub(super) struct DominanceTable {
    /// For each state, its latest entry.
    latest: Vec<Entry>,
    /// An entry is the one before it in the same state, followed by a key. The two stand together
    /// so that a comparison misses the cache only once. Its capacity is never exceeded.
    entries: Vec<Time>,
    credit: u64,
}

impl DominanceTable {
    pub fn new(states: usize, most_numbers: usize) -> Self {
        let mut entries = Vec::with_capacity(most_numbers);
        entries.push(NO_ENTRY.into());
        Self { latest: vec![NO_ENTRY; states], entries, credit: FIRST_CREDIT }
    }

    pub fn is_worth_asking(&self) -> bool {
        self.credit > 0
    }

    /// Whether an earlier key of this `state` is nowhere larger. If none is, this one is stored.
    /// Its front will then be explored, or ruled out by a bound that rules out all that it
    /// dominates.
    pub fn dominates(&mut self, state: usize, key: &[Time]) -> bool {
        self.credit -= 1;
        let mut rival = self.latest[state];
        for _ in 0..MOST_RIVALS {
            if rival == NO_ENTRY {
                break;
            }
            let (&earlier, theirs) =
                self.entries[rival as usize..].split_first().expect("an entry");
            if theirs.iter().zip(key).all(|(theirs, own)| theirs <= own) {
                self.credit += REWARD;
                return true;
            }
            rival = earlier as Entry;
        }
        if self.entries.len() + key.len() < self.entries.capacity() {
            let earlier = std::mem::replace(&mut self.latest[state], self.entries.len() as Entry);
            self.entries.push(earlier.into());
            self.entries.extend(key);
        }
        false
    }
}
