//! Seeded property tests: the fast code against slow and obvious twins.

mod allocations;
mod bounds;
mod evaluators;
mod goals;
mod naive;
mod proofs;
mod searches;
mod shops;
