"""What people work with: cards, explorers, their copy of the lab, homework."""
