"""Ruin when a Markov chain, the environment, sets how often claims and premiums arrive."""
