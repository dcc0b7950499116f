//! The makespan of a chain is its longest path, which *hops* from machine to machine.
//!
//! A path's length is counted without the load so far of the machine that it is on. So staying on
//! a machine adds nothing, and a hop from machine x to y adds a peak of the couple (x, y): that of
//! a pivot, or the least that Johnson's rule allows inside a group. Every such path is a bound:
//!
//! head(y) after a pivot or a group ≥ head(x) before it + peak(x, y).

use std::ops::Range;

use crate::makespan::branch_and_bound::line::Line;
use crate::makespan::branch_and_bound::state::FRONT;
use crate::model::Time;

/// It joins two *stops*. A stop is a machine of a chain; one that two chains share has two stops.
#[derive(Clone, Copy)]
pub(super) struct Hop {
    pub from: usize,
    pub to: usize,
    /// Where a row of peaks has that of its two machines.
    pub column: usize,
}

#[derive(Default)]
pub(super) struct Paths {
    /// The stops of each chain.
    pub chains: Vec<Range<usize>>,
    /// At a pivot a path may take any number of hops, so these stand in their sequence.
    pub links: Vec<Hop>,
    /// In a group it may take only one, so none of these begins where an earlier one ends.
    pub in_group: Vec<Hop>,
    /// The paths through the pinned jobs, to and from each stop. The root's bound counts as 0.
    pub heads: Vec<Time>,
    pub tails: Vec<Time>,
}

impl Paths {
    /// Adds the columns of its hops to `couples`.
    pub fn new(line: &Line, couples: &mut Vec<(usize, usize)>) -> Self {
        let (mut paths, root) = (Self::default(), line.root.get(0));
        for chain in &line.chains {
            let (first, mut head) = (paths.heads.len(), 0);
            for (machine, slack) in chain.machines().zip(chain.slacks.clone()) {
                paths.heads.push(head);
                paths.tails.push(-head - root.slacks[slack]);
                if machine < chain.links.end {
                    let to = paths.heads.len();
                    paths.links.push(Hop { from: to - 1, to, column: couples.len() });
                    couples.push((machine, machine + 1));
                    head += root.lags[FRONT][machine];
                }
            }
            paths.chains.push(first..paths.heads.len());
        }
        paths.in_group.clone_from(&paths.links);
        for (chain, stops) in line.chains.iter().zip(&paths.chains) {
            let stop = |machine: usize| stops.start + machine - chain.links.start;
            for &(x, y) in line.couples[chain.couples.clone()].iter().filter(|(x, y)| x + 1 < *y) {
                paths.in_group.push(Hop { from: stop(x), to: stop(y), column: couples.len() });
                couples.push((x, y));
            }
        }
        paths.in_group.sort_by_key(|hop| usize::MAX - hop.to);
        paths
    }

    /// What each chain's longest path adds to the root's bound.
    #[inline(always)]
    pub fn growths(&self, heads: &[Time], tails: &[Time]) -> impl Iterator<Item = Time> {
        let longest = |most: Time, stop: usize| most.max(heads[stop] + tails[stop]);
        self.chains.iter().map(move |stops| stops.clone().fold(0, longest))
    }
}

/// Leads the paths to each stop on past a pivot or a group.
#[inline(always)]
pub(super) fn forward(heads: &mut [Time], hops: &[Hop], peaks: &[Time]) {
    for hop in hops {
        heads[hop.to] = heads[hop.to].max(heads[hop.from] + peaks[hop.column]);
    }
}

#[inline(always)]
pub(super) fn backward(tails: &mut [Time], hops: &[Hop], peaks: &[Time]) {
    for hop in hops.iter().rev() {
        tails[hop.from] = tails[hop.from].max(tails[hop.to] + peaks[hop.column]);
    }
}
