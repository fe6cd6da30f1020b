"""Files in and out: one module per format, each imported only when a file needs it."""
