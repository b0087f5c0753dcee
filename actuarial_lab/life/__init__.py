"""Lifetimes, and payments that depend on them."""
