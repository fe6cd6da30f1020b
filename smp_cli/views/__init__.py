"""What people look at: messages, progress, tables and plots."""
