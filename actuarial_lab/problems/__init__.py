"""What a problem is: its givens, answers and variants, and how a typed answer is read and judged."""
