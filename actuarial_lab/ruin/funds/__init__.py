"""Non-profit funds, which spend less when their capital is low and more when it is high."""
