"""Pictures: a description made of a few kinds of mark, and one fast painter for all of them."""
