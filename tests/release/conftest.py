# A released notebook must run and print the same numbers. nbval would also hold every sentence of the cards.
collect_ignore_glob = ["*.ipynb"]
