"""Derivatives, searches, linear algebra and parallel runs."""
