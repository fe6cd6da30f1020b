"""The public functions: they join the readers to the core."""
