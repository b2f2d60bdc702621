"""Long runs as numbered chunks of seeds: in parallel, and durable."""
