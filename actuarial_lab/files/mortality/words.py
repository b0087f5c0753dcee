"""What headings and titles say, in the languages we know. The patterns meet text without case or accents."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

from ..choices import folded
from ..numerals import possible_values

Role = Literal["q", "p", "m", "survivors", "other"]

_AGE = re.compile(
    r"^\W*[xyх]\W*$|\b(ages?|alter\w*|lebensalter|eta|edad\w*|idades?|leeftijd|wiek|vek|alder|aldur|ika|kor|"
    r"eletkor|varsta|yas|amzius|vecums|vanus|starost|dob|umur|usia|tuoi|вік\w*|возраст\w*|възраст|узрост|"
    r"ηλικια)\b|^age|年齢|年龄|年齡"
)
_COUNTER = re.compile(
    r"^(|#|no?\W*|nr\W*|no .*|n? ?[пз]/п|id|.*\bid|index|rows?|row ?(names?|number)|unnamed.*|v1|obs|"
    r"month|day|week|rank|student|policy)$"
)
# A symbol such as qx, q(x), 5qx, q_x, 1000 qx or q[x]; Cyrillic х and р pass for x and p, and Ix for lx.
_SYMBOL = re.compile(r"(?<![^\W\d_])n?([qlipрmμdteеacnsr])[ _]?(?:[xyх]n?(?![^\W\d_]{2})|[(\[{] ?(?:[xyх]|age)\b)")
_LETTER = re.compile(r"^(?:[\d n*]*)([qlp])(?:$|[\W\d_])|^([de])$|^(mu)(?:$|[\W_x])")
_SYMBOL_ROLES: dict[str, Role] = {
    **{"q": "q", "l": "survivors", "i": "survivors", "p": "p", "р": "p"},
    **{"m": "m", "μ": "other", "s": "survivors"},
}
_CHANCE = r"(probab|\bprob\b|wahrsch|prawdopod|pravdepod|sannolik|sandsyn|sannsyn|kans|valoszin|мов[іи]рн|вероятн)"
_DEATH = r"(d[ey]ing|death|\bdie\b|mort|muert|morir|deces|sterb|sterf|zgon|umrt|dod|halal|мерт|мерет|мерти|умир)"
_LIVING = r"(surviv|surviе|survie|sopravv|superviv|sobreviv|uberleb|overlev|przezy|dozy|dozi|дожи|вижи|выжи)"
_PHRASES: tuple[tuple[str, Role], ...] = (
    (r"expect|erwartung|esperan|speranza|тривал|продолжит|improvement|lapse|exposure|person.years", "other"),
    (r"force of|hazard|intensit|prospettiv|projection scale", "other"),
    (r"central|death rates?|sterbeziffer|sterberate|коефіцієнт\w* смерт|коэффициент\w* смерт", "m"),
    (rf"^(?=.*{_CHANCE})(?=.*{_DEATH})|quotient|dodsrisk|kuolemanvaara|olum olas|死亡率|死亡概率", "q"),
    (rf"^(?=.*{_CHANCE})(?=.*{_LIVING})|生存率", "p"),
    (rf"{_LIVING}|\balive\b|number of lives|^lives$|^lebende|kvarlevande|生存数", "survivors"),
    (r"^deaths$|number (of deaths|dying)|gestorbene|^decessi$|^deces$|population$", "other"),
)
_ERROR = re.compile(r"margin of error|standard error|^(m\.e|s\.?e)\W*[(q]")
_PER = r"\b(?:per|pro|pour|por|par|je|na|на|x|in)\W{0,2}"
_UNITS = (
    (re.compile(rf"{_PER}100\W?000\b(?!\W\d)|100\W?000 ?\*? ?q|10\^?5 ?\*? ?q"), 100_000),
    (re.compile(rf"{_PER}10\W?000\b(?!\W\d)|10\W?000 ?\*? ?q"), 10_000),
    (
        re.compile(rf"‰|promil|промил|проміл|{_PER}(mill?e?\b|thousand|1\W?000\b(?!\W\d))|1\W?000\W*q|\* ?1000\b"),
        1000,
    ),
    (re.compile(r"(?<!\d)(?<!\d )%|per ?cent|prozent|процент|відсот"), 100),
)
_SELECT = re.compile(r"sele[ck]|sel\d|\bsel\b|dur(ation|ee|\b|\d)|dauer|ult(im|\b)|\[[xх]|policy year|селек|row.column")
_ULTIMATE = re.compile(r"ult(im|\b)|\d ?\+\W*$|and over|schluss|гранич|оконча|остаточ")
_ATTAINED = re.compile(r"\[[xх] ?[-−–] ?\w+\]|attained age|age atteint|erreichtes alter|досягнут|достигнут")
_ISSUE = re.compile(
    r"\[[xх]\] ?\+ ?\w|(issue|entry|selection) age|age at (issue|entry|selection)|eintrittsalter|вік вступу"
)


def _plain(text: str) -> str:
    return folded(text).replace("_", " ")


def names_age(headings: Iterable[str]) -> bool:
    return any(_AGE.search(_plain(text)) and len(text) < 60 for text in headings)


def names_counter(heading: str) -> bool:
    return bool(_COUNTER.match(_plain(heading)))


@lru_cache(maxsize=4096)
def _role(text: str) -> Role | None:
    text = _plain(text)
    if _ERROR.search(text):
        return "other"
    phrase = next((role for pattern, role in _PHRASES if re.search(pattern, text)), None)
    symbol = (_SYMBOL.search(text) if not phrase else None) or _LETTER.match(text)
    bracketed = re.search(r"[(\[ ]n?([qlm])(?:[xх]|\([xх]\))[)\]]?$", text)
    if found := bracketed or symbol:
        return _SYMBOL_ROLES.get(found[found.lastindex or 1], "other")
    return phrase


def role(headings: Iterable[str]) -> Role | None:
    """What the first heading that says so calls the numbers."""
    return next(filter(None, map(_role, headings)), None)


def role_in_titles(titles: Iterable[str]) -> Role | None:
    """What the titles call the numbers, if they agree."""
    titles = list(titles)
    if content := stated(titles, "content type"):
        return "q" if re.search(r"mortality|cso|life table", content) else "other"
    roles = {_role(title) for title in titles} - {None}
    if roles == {"other"} and not re.search("improvement|lapse|projection|force of", _plain(" ".join(titles))):
        return None
    return roles.pop() if len(roles) == 1 else None


def stated(titles: Iterable[str], key: str) -> str | None:
    """The value in a title line of the form "key: value"."""
    found = (re.search(rf"{key}: (.+)", _plain(title)) for title in titles)
    return next((match[1] for match in found if match), None)


def unit(texts: Iterable[str]) -> int | None:
    """1000 where a text says per mille, and so on."""
    return next((size for text in texts for pattern, size in _UNITS if pattern.search(_plain(text))), None)


def names_band_rate(headings: Iterable[str]) -> bool:
    return any(re.search(r"\b[n5] ?q|q ?\([xх], ?n\)|x ?\+ ?[n5]\b", _plain(text)) for text in headings)


def names_selection(texts: Iterable[str]) -> bool:
    return any(_SELECT.search(_plain(text)) for text in texts)


def names_ultimate(heading: str) -> bool:
    return bool(_ULTIMATE.search(_plain(heading)))


def layout(texts: Iterable[str]) -> Literal["attained age", "issue age"] | None:
    """Which age the rows of a select table stand for, if the texts name just one."""
    text = " | ".join(map(_plain, texts))
    attained, issue = _ATTAINED.search(text), _ISSUE.search(text)
    return None if bool(attained) == bool(issue) else "attained age" if attained else "issue age"


def duration(heading: str) -> int | None:
    """The year since selection in a heading: 1 in "Duration 1" and in q[x-1]+1, and 0 in q[x]."""
    if (value := possible_values(heading)[0] or possible_values(heading)[1]) is not None:
        return int(value) if value == int(value) else None
    text = re.sub(r"1\W?000|\(.*\)$", "", _plain(heading))
    if numbers := re.findall(r"\d+", text):
        return int(numbers[-1])
    return 0 if re.search(r"\[[xх]\]|^q? ?sel(ect)?$", text) else None
