"""Ruin: the chance that an insurer's capital runs out."""
