"""The distribution of a sum of claims."""
