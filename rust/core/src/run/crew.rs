//! Threads that work in lockstep, so that no result depends on which of them runs faster.

use std::sync::Mutex;
use std::thread;

use super::budget::Budget;

/// The calling thread and its helpers, each with a budget of its own.
pub(crate) struct Crew<'a, 'b> {
    pub budget: &'b mut Budget<'a>,
    helpers: Vec<Budget<'a>>,
    /// Whether the run need not repeat exactly, so that threads may stop as soon as the first is
    /// done.
    pub may_race: bool,
}

impl<'a, 'b> Crew<'a, 'b> {
    pub fn new(threads: usize, budget: &'b mut Budget<'a>) -> Self {
        Self { helpers: vec![budget.clone(); threads.saturating_sub(1)], budget, may_race: false }
    }

    pub fn size(&self) -> usize {
        1 + self.helpers.len()
    }

    /// Whether every thread may go on.
    pub fn has_time(&mut self) -> bool {
        self.budget.has_time() && !self.helpers.iter().any(Budget::is_spent)
    }

    /// Those of each thread, the calling one first.
    pub fn cpu_seconds(&self) -> impl Iterator<Item = f64> {
        let helpers = self.helpers.iter().map(Budget::cpu_seconds_elsewhere);
        std::iter::once(self.budget.cpu_seconds()).chain(helpers)
    }

    pub fn helpers_cpu_seconds(&self) -> f64 {
        self.cpu_seconds().skip(1).sum()
    }

    /// Does `work` on each of up to `size` items side by side, and waits for all.
    pub fn each<T: Send>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        work: impl Fn(&mut T, &mut Budget) + Sync,
    ) {
        let mut items = items.into_iter();
        let Some(mut own) = items.next() else { return };
        let shifts: Vec<_> = items.zip(&mut self.helpers).map(Mutex::new).collect();
        if shifts.is_empty() {
            return work(&mut own, self.budget);
        }
        let work = &work;
        thread::scope(|scope| {
            for shift in &shifts {
                let help = move || {
                    let (item, budget) = &mut *shift.lock().expect("only one thread locks");
                    budget.on_this_thread(|budget| work(item, budget));
                };
                // A system with no more threads to give gets the same answer, later.
                if thread::Builder::new().spawn_scoped(scope, help).is_err() {
                    help();
                }
            }
            work(&mut own, self.budget);
        });
    }
}
