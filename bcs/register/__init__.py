"""Reading the journal: train register, search, graph and export."""
