"""Number formats and progress bars."""
