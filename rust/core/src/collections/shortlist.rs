//! The lowest few of many scores.

pub(crate) struct Shortlist {
    /// A score's `sortable` bits above its item.
    keys: Vec<i64>,
    wanted: usize,
    /// A score of this or more has no chance.
    pub cut: f32,
}

impl Shortlist {
    pub fn new(most_wanted: usize) -> Self {
        Self { keys: Vec::with_capacity(2 * most_wanted), wanted: 0, cut: 0.0 }
    }

    pub fn reset(&mut self, wanted: usize) {
        self.keys.clear();
        (self.wanted, self.cut) = (wanted, f32::INFINITY);
    }

    #[inline(always)]
    pub fn offer(&mut self, score: f32, item: u32) {
        self.keys.push(i64::from(sortable(score.to_bits() as i32)) << 32 | i64::from(item));
        if self.keys.len() == 2 * self.wanted {
            self.trim();
        }
    }

    pub fn best_first(&mut self) -> impl Iterator<Item = u32> {
        self.trim();
        self.keys.sort_unstable();
        self.keys.iter().map(|&key| key as u32)
    }

    fn trim(&mut self) {
        if self.keys.len() > self.wanted {
            let (_, &mut worst, _) = self.keys.select_nth_unstable(self.wanted - 1);
            self.cut = f32::from_bits(sortable((worst >> 32) as i32) as u32);
            self.keys.truncate(self.wanted);
        }
    }
}

/// Turns the bits of a float into an integer that sorts as it does, and back.
#[inline(always)]
fn sortable(bits: i32) -> i32 {
    bits ^ (bits >> 31 & i32::MAX)
}
