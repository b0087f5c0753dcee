"""The table of a learner's progress."""

from IPython.display import Markdown, display

from ..tutor.progress import summary


def show_progress() -> None:
    """Show how many exercises of each chapter you have solved on their cards, and what to try next.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> al.show_progress()
    """
    display(Markdown(summary()))
