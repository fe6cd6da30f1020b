"""Results out: CSV and JSON whose bytes depend on nothing but the result."""
