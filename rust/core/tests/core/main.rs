//! Seeded property tests: the fast code against slow and obvious twins.

mod allocations;
mod bounds;
mod evaluators;
mod naive;
mod proofs;
mod searches;
mod shops;
