"""What a card and an explorer do, and what a learner has solved. There is no widget here."""
