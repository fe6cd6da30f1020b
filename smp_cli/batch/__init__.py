"""Many graphs in one command: finding them, running them, resuming."""
