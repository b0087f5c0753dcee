"""Ages as tables print them: 40, "40 Jahre", "40-44", "<1", "85+"."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

_OLDEST = 150
_LABEL = re.compile(
    r"(?:(?P<under><|y_lt|under|less than|unter|moins d[e'’]|menos de|meno di|до)"
    r"|(?P<from>>=?|≥|y_ge|ab|від|от)|ages?|y|de|\[|')? ?(?P<start>\d{1,3})(?:[.,]0{1,2}|[.,]0{4,})?"
    r"(?: ?(?:[-–—−]+|to|bis(?: unter)?|à|a|до) ?(?P<end>\d{1,3}))?(?P<rest>[^\d%‰]{0,50})"
)
_EXPONENT = re.compile(r"\d+([.,]\d+)?e[+-]?\d\d?")
_AND_OVER = re.compile(r"\+|over|older|more|above|plus|mehr|älter|oltre|più|más|mais|старш|більш|более|以上|więcej")


class Age(NamedTuple):
    start: int
    end: int | None = None  # as printed, so 44 or 45 for the five years from 40
    is_open: bool = False


@lru_cache(maxsize=65_536)
def read_age(text: str) -> Age | None:
    text = unicodedata.normalize("NFKC", text[:80]).casefold()
    if _EXPONENT.fullmatch(text):
        text = f"{float(text.replace(',', '.')):g}"
    parts = _LABEL.fullmatch(text)
    if not parts or int(parts["start"]) > _OLDEST:
        return None
    if re.fullmatch("[oli]", parts["rest"]):
        return None  # 4O or 2l, as a scanner misreads 40 and 21
    if parts["under"]:
        return Age(0, int(parts["start"]))
    is_open = bool(parts["from"] or _AND_OVER.search(parts["rest"]))
    return Age(int(parts["start"]), int(parts["end"]) if parts["end"] else None, is_open)


def counts_up(ages: Sequence[Age]) -> bool:
    """Whether these look like a table's ages, perhaps with a flaw that `widths` will name."""
    steps = [after.start - before.start for before, after in pairwise(ages)]
    return len(steps) > 1 and sum(step in (1, 4, 5, 10) for step in steps) >= 0.65 * len(steps)


def widths(ages: Sequence[Age], rows: Sequence[int]) -> list[int]:
    """The years that each row covers. A missing or repeated age is refused."""
    steps = [after.start - before.start for before, after in pairwise(ages)]
    for k, step in enumerate(steps):
        age, following = ages[k], ages[k + 1]
        if age.end is not None:
            fits = following.start in (age.end, age.end + 1) and step > 0
        else:
            usual = step in steps[k + 1 : k + 2] or step in steps[k - 1 : k] or (age.start, step) == (1, 4)
            fits = step == 1 or (step > 1 and usual and step <= min(steps[k:]))
        if not fits:
            flaw = "a row is missing" if step > 0 else "the ages must count up"
            if step > 1 and age.start < 11:
                flaw += ", or Excel turned an age such as 1-4 into a date"
            raise ValueError(f"row {rows[k + 1] + 1}: age {following.start} follows {age.start}: {flaw}")
    last = ages[-1]
    if last.is_open or not steps:
        return [*steps, 1]
    if last.end is None:
        return [*steps, steps[-1]]
    touching = len(ages) > 1 and ages[-2].end == last.start
    return [*steps, max(last.end - last.start + (not touching), 1)]
