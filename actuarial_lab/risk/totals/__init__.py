"""The distribution of a sum of claims. Each module builds on those listed after it.

compound, portfolio   the two models: their moments, and the independent parts that they are the sum of
retention, policies   a portfolio's best retention, and its two ways of holding policies
total                 what the models share; it answers outside the support, and passes the rest on
adaptive              chooses windows and grids until the error estimate is small enough
window_cdf            the distribution function in one window on one grid, with that estimate
atoms                 the jumps of the distribution function, found apart from the grid
windows               the range of amounts to start from
transforms            sums of claims by the fast Fourier transform
"""
