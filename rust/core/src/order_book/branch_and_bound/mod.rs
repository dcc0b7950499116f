//! A branch and bound that builds orders from the front, for a few jobs.
//!
//! A later job can still delay a no-idle machine, and with it all jobs that stand already. So
//! times count from the switch-on of the last such machine, and the delays are kept apart.

mod tails;

use super::remainder::Remainder;
use crate::model::{Goal, Job, Objective, Score, Shop, Time};
use crate::run::{Budget, Outcome};
use tails::Tails;

/// So many jobs are always tried, whatever the memory and the limit on iterations.
pub(super) const FEW_JOBS: usize = 10;
const MOST_JOBS: usize = 20;
/// The most numbers in the table of tails, and in the memory of nodes.
const MOST_CELLS: usize = 6 << 20;
/// So many of the latest nodes with the same jobs are asked whether they dominate a new one.
const MOST_RIVALS: usize = 32;
/// With many no-idle machines hardly any node dominates another. So each question costs a unit of
/// credit, each dominated node earns some, and the questions end when it is spent.
const FIRST_CREDIT: u64 = 20_000;
const REWARD: u64 = 30;

/// An attempt with fewer nodes is not worth its tables; and none is, where they are too large.
pub(super) fn least_nodes(shop: &Shop, free: &[Job]) -> u64 {
    let cells = || (shop.changeovers().kinds(free).1.len() * shop.machines()) << free.len();
    let cells = (free.len() <= MOST_JOBS).then(cells).filter(|&cells| cells <= MOST_CELLS);
    cells.map_or(u64::MAX, |cells| cells as u64 / 200)
}

/// Improves `best`, and says whether it is proven optimal within so many `nodes`.
pub(super) fn prove(
    shop: &Shop,
    goal: &Goal,
    nodes: u64,
    best: &mut Outcome,
    budget: &mut Budget,
) -> bool {
    let (machines, free) = (shop.machines(), goal.free_jobs(shop));
    let mut cuts = shop.no_idle().to_vec();
    cuts[0] = false;
    cuts[machines - 1] &= goal.objective != Objective::Makespan;
    let Some(tails) = Tails::new(shop, goal, &cuts, budget) else { return false };
    let Some(remainder) = Remainder::new(shop, goal, || true) else { return false };
    let same = |a: usize, b: usize| {
        let traits =
            |at: usize| (shop.row(free[at]), goal.objective.due(shop, free[at]), tails.kind_of[at]);
        traits(a) == traits(b)
    };
    let twins =
        (0..free.len()).map(|at| (0..at).filter(|&it| same(it, at)).map(|it| 1 << it).sum());
    let root = Node {
        ends: vec![0; machines],
        delays: vec![0; machines],
        lateness: Vec::with_capacity(shop.jobs()),
        bound: Score::default(),
        last: 0,
    };
    let mut tree = Tree {
        shop,
        goal,
        last_cut: cuts.iter().rposition(|&cut| cut).unwrap_or(0),
        cuts,
        twins: twins.collect(),
        latest: vec![0; tails.kinds << free.len()],
        memory: Vec::with_capacity(MOST_CELLS),
        credit: FIRST_CREDIT,
        key: Vec::with_capacity(2 * machines + shop.jobs()),
        tails,
        remainder,
        ready: vec![0; machines],
        slot_of: (0..shop.jobs() as Job).map(|job| free.binary_search(&job).unwrap_or(0)).collect(),
        order: Vec::with_capacity(free.len()),
        free,
        nodes,
        best,
    };
    tree.memory.push(0);
    let mut node = root.clone();
    for (at, &job) in goal.first.iter().enumerate() {
        tree.append(&mut node, goal.first.get(at.wrapping_sub(1)).copied(), job);
    }
    let mut levels = vec![vec![root; tree.free.len()]; tree.free.len()];
    tree.explore(&node, (1 << tree.free.len()) - 1, &mut levels, budget)
}

/// The front of an order.
#[derive(Clone)]
struct Node {
    /// When each machine is done with it, from the switch-on of the last no-idle one up to there.
    ends: Vec<Time>,
    /// How much later than that one each no-idle machine is switched on, at least.
    delays: Vec<Time>,
    /// That of each job before any delay.
    lateness: Vec<Time>,
    bound: Score,
    last: usize,
}

struct Tree<'a> {
    shop: &'a Shop,
    goal: &'a Goal,
    cuts: Vec<bool>,
    last_cut: usize,
    /// Sets have a bit for each free job.
    free: Vec<Job>,
    slot_of: Vec<usize>,
    /// For each job, the equal ones that go before it.
    twins: Vec<usize>,
    tails: Tails,
    remainder: Remainder<'a>,
    ready: Vec<Time>,
    /// For each state a list of explored nodes in `memory`, each as a link and its key.
    latest: Vec<u32>,
    memory: Vec<Time>,
    credit: u64,
    key: Vec<Time>,
    order: Vec<Job>,
    nodes: u64,
    best: &'a mut Outcome,
}

impl Tree<'_> {
    /// Whether all orders that continue `node` were dealt with.
    fn explore(
        &mut self,
        node: &Node,
        waiting: usize,
        levels: &mut [Vec<Node>],
        budget: &mut Budget,
    ) -> bool {
        let (children, deeper) = levels.split_first_mut().expect("a level for each job");
        let (before, mut count) = (self.order.last().or(self.goal.first.last()).copied(), 0);
        if self.nodes == 0 || !budget.allows_step() {
            return false;
        }
        self.nodes -= 1;
        for next in 0..self.free.len() {
            if waiting >> next & 1 == 1 && waiting & self.twins[next] == 0 {
                let child = &mut children[count];
                child.ends.copy_from_slice(&node.ends);
                child.delays.copy_from_slice(&node.delays);
                child.lateness.clone_from(&node.lateness);
                child.last = next;
                self.append(child, before, self.free[next]);
                count += usize::from(self.is_promising(child, waiting ^ 1 << next));
            }
        }
        children[..count].sort_unstable_by_key(|child| (child.bound, child.last));
        for child in &children[..count] {
            if child.bound >= self.best.score() {
                break;
            }
            self.order.push(self.free[child.last]);
            if self.order.len() == self.free.len() {
                self.best.offer(&self.order, child.bound, budget);
            } else if !self.explore(child, waiting ^ 1 << child.last, deeper, budget) {
                return false;
            }
            self.order.pop();
        }
        true
    }

    fn append(&self, node: &mut Node, before: Option<Job>, job: Job) {
        let mut end = 0;
        for (machine, &time) in self.shop.row(job).iter().enumerate() {
            let changeover =
                before.map_or(0, |it| self.shop.changeovers().between(machine, it, job));
            let ready = node.ends[machine] + changeover;
            if self.cuts[machine] {
                node.delays[machine] = node.delays[machine].max(end - ready);
                end = 0;
            }
            end = end.max(ready) + time;
            node.ends[machine] = end;
        }
        if self.goal.objective != Objective::Makespan {
            node.lateness.push(end - self.goal.objective.due(self.shop, job));
        }
    }

    /// Bounds `node`, exactly if nothing is `waiting`, and says whether it is worth exploring.
    fn is_promising(&mut self, node: &mut Node, waiting: usize) -> bool {
        let (objective, state) = (self.goal.objective, self.tails.state(waiting, node.last));
        let mut longest = Time::MIN;
        for (machine, tail) in self.tails.of(state).iter().enumerate() {
            if self.cuts[machine] {
                node.delays[machine] = node.delays[machine].max(longest - node.ends[machine]);
                longest = Time::MIN;
            }
            longest = longest.max(node.ends[machine] + tail);
        }
        let delay: Time = node.delays.iter().sum();
        if waiting == 0 && objective != Objective::Makespan {
            let mut before = self.free[node.last];
            for &job in &self.goal.last {
                self.append(node, Some(std::mem::replace(&mut before, job)), job);
            }
        }
        let cost = node.lateness.iter().map(|lateness| Time::max(lateness + delay, 0)).sum();
        node.bound = objective.ranked(cost, delay + longest);
        if node.bound >= self.best.score() || waiting == 0 {
            return node.bound < self.best.score();
        }
        if self.credit > 0 && self.is_dominated(node, state) {
            self.credit += REWARD;
            return false;
        }
        if objective != Objective::Makespan {
            let ready = &mut self.ready[self.last_cut..];
            ready
                .iter_mut()
                .zip(&node.ends[self.last_cut..])
                .for_each(|(it, end)| *it = end + delay);
            let is_waiting = |job: Job| waiting >> self.slot_of[job as usize] & 1 == 1;
            node.bound.value += self.remainder.bound(ready, is_waiting).value;
        }
        node.bound < self.best.score()
    }

    /// Whether an earlier node with the same jobs is no worse in anything. If not, this one joins
    /// them: it will be explored, or else its bound rules out all that it dominates.
    fn is_dominated(&mut self, node: &mut Node, state: usize) -> bool {
        self.credit -= 1;
        self.make_key(node);
        let mut rival = self.latest[state] as usize;
        for _ in 0..MOST_RIVALS {
            if rival == 0 {
                break;
            }
            if self.memory[rival + 1..].iter().zip(&self.key).all(|(theirs, own)| theirs <= own) {
                return true;
            }
            rival = self.memory[rival] as usize;
        }
        if self.memory.len() + self.key.len() < MOST_CELLS {
            let link = std::mem::replace(&mut self.latest[state], self.memory.len() as u32);
            self.memory.push(link.into());
            self.memory.extend(&self.key);
        }
        false
    }

    /// Figures of which the score of every continuation is a rising function.
    fn make_key(&mut self, node: &mut Node) {
        self.key.clear();
        if self.last_cut == 0 || self.goal.objective == Objective::Flowtime {
            self.key.push(node.lateness.iter().map(|&lateness| lateness.max(0)).sum());
        } else {
            // Whatever the delay, the tardiness is that of the k latest jobs, for the worst k.
            node.lateness.sort_unstable_by(|a, b| b.cmp(a));
            let (mut sum, first) = (0, self.key.len());
            for lateness in &node.lateness {
                sum += lateness;
                self.key.push(sum);
            }
            for at in (first + 1..self.key.len()).rev() {
                self.key[at - 1] = self.key[at - 1].max(self.key[at]);
            }
        }
        let mut own = 0;
        for machine in (0..self.cuts.len()).rev() {
            self.key.push(node.ends[machine] - own);
            if self.cuts[machine] {
                self.key.push(node.delays[machine]);
                own = node.ends[machine];
            }
        }
    }
}
