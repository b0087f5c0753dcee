"""The notebooks as a whole: storing them, making the learner's copies, and serving or projecting them."""
