"""Claim sizes, claim counts and the total claims of a year."""
