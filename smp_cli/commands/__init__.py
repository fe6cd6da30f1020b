"""One Click command per file, and the options they share."""
