"""Checks on tables, dates, names and bounds, and their messages."""
