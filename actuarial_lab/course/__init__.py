"""Notebooks as documents: their outline, editions and slides, and storing and rerunning them."""
