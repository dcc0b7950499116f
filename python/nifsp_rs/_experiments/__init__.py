"""Batches, best-known values, the reproduction and the speed comparison."""
