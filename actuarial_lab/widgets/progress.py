"""The list of a learner's progress."""

from IPython.display import Markdown, display

from ..tutor.progress import summary
from .waking import show_when_needed


class _Progress:
    def show(self) -> None:
        display(Markdown(summary()))


def show_progress() -> None:
    """Show which problems you have solved on their cards, with a link to each, and what to try next.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> al.show_progress()
    """
    show_when_needed("progress", _Progress)
