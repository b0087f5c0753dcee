"""Homework for a whole class: assign, hand in, grade, and export to Moodle.

`assign` solves every variant once and stores the results in a record. Notebooks and `grade` work from those
results alone, so they run no solver and no file of the teacher's.
"""
