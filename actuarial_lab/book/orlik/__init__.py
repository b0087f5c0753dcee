"""The worked examples of Orlik, Insurance and Actuarial Calculations, Part 1: Property Insurance (Vladimir, 2014)."""
