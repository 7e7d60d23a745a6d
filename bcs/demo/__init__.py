"""What only `bcs demo` has: a past few hours to look at, and a simulated neighbour."""
