"""The distribution of one claim's size, or of a number of claims."""
