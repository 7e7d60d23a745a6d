"""Real servers, installations and browsers for tests and benchmarks."""
