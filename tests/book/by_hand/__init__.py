"""Problems worked as a student would, with the appendix's chi-square, binomial, Poisson and life tables.

A chapter's module has a generator for each problem that such a table can serve, named after its id. It takes the
givens, and yields a dict of answers for each fair way to use the table. It does not import the package.
"""
