"""The seeded generators of the example inputs, which tests and benchmarks use too."""
