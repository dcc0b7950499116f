//! The evaluator that simulates the line for every position.

use super::Evaluator;
use crate::{Goal, Job, Score, Shop, Time};

pub(super) fn build(shop: &Shop, goal: &Goal) -> Box<dyn Evaluator> {
    let room = || Vec::with_capacity(shop.jobs());
    let ends = vec![0; shop.jobs()];
    Box::new(Simulated { shop: shop.clone(), goal: goal.clone(), order: room(), all: room(), ends })
}

struct Simulated {
    shop: Shop,
    goal: Goal,
    order: Vec<Job>,
    all: Vec<Job>,
    ends: Vec<Time>,
}

impl Simulated {
    fn price(&mut self, free: Option<&[Job]>, new: Option<(usize, Job)>) -> Score {
        self.all.clone_from(&self.goal.first);
        self.all.extend(free.unwrap_or(&self.order).iter().chain(&self.goal.last));
        if let Some((at, job)) = new {
            self.all.insert(self.goal.first.len() + at, job);
        }
        let ends = &mut self.ends[..self.all.len()];
        ends.fill(0);
        (0..self.shop.machines()).for_each(|machine| self.shop.process(machine, &self.all, ends));
        self.goal.objective.score(&self.shop, &self.all, ends)
    }
}

impl Evaluator for Simulated {
    fn set_order(&mut self, order: &[Job]) {
        order.clone_into(&mut self.order);
    }

    fn copy_order(&self, order: &mut Vec<Job>) {
        order.clone_from(&self.order);
    }

    fn value(&mut self) -> Time {
        self.score().value
    }

    fn score(&mut self) -> Score {
        self.price(None, None)
    }

    fn value_of(&mut self, order: &[Job]) -> Time {
        self.price(Some(order), None).value
    }

    fn insertion_values(&mut self, job: Job, values: &mut Vec<Time>) {
        values.clear();
        values.extend((0..=self.order.len()).map(|at| self.price(None, Some((at, job))).value));
    }

    fn insert_best(&mut self, job: Job) {
        let best = (0..=self.order.len()).min_by_key(|&at| self.price(None, Some((at, job))));
        self.order.insert(best.unwrap_or(0), job);
    }

    fn remove(&mut self, job: Job) {
        self.order.retain(|&it| it != job);
    }
}
