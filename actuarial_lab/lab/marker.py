"""The record of a learner's folder: which edition of each file the lab wrote there."""

import json
from collections import Counter
from dataclasses import asdict, dataclass, field
from functools import cache
from pathlib import Path

from ..course.imprint import Imprint

VERSION = 2
RELEASES = Path(__file__).with_name("releases")


@dataclass
class Marker:
    solutions: bool
    files: dict[str, Imprint] = field(default_factory=dict)
    outdated: set[str] = field(default_factory=set)

    def origin(self, name: str, present: Imprint, latest: Imprint) -> Imprint | None:
        """The edition that a notebook began as. The record may be lost or of version 1, or an old copy put back."""
        known = [latest, *_released(name)]
        recorded = self.files.get(name)
        if exact := next((edition for edition in known if edition.sha256 == present.sha256), None):
            return exact
        if recorded and not recorded.cells:
            recorded = next((edition for edition in known if edition.sha256 == recorded.sha256), recorded)
        if not present.cells:
            return recorded
        cells = Counter(present.cells.split())

        def distance(edition: Imprint) -> tuple[int, bool, int, bool]:
            labs = Counter(edition.cells.split())
            # In doubt between two texts take the older, so that a correction is offered.
            return (
                (cells - labs).total(),
                edition is not recorded,
                (labs - cells).total(),
                edition.cells == latest.cells,
            )

        nearest = min([recorded, *known] if recorded and recorded.cells else known, key=distance)
        if recorded and not recorded.cells:
            return Imprint(recorded.sha256, nearest.cells)
        labs = Counter(nearest.cells.split())
        return nearest if recorded or 2 * (cells & labs).total() > labs.total() else None

    def as_bytes(self) -> bytes:
        files = {name: asdict(imprint) for name, imprint in self.files.items()}
        record = {"version": VERSION, "solutions": self.solutions, "outdated": sorted(self.outdated), "files": files}
        return json.dumps(record, indent=1).encode()


def read_marker(path: Path) -> Marker | None:
    if not path.exists():
        return None
    try:
        record = json.loads(path.read_bytes())
        if record["version"] == 1:
            files = {name: {"sha256": sha256} for name, sha256 in record["files"].items()}
            record |= {"files": files, "outdated": []}
        if record["version"] <= VERSION:
            return _checked(record["solutions"], record["files"], record["outdated"])
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise ValueError(f"{path} is damaged. Delete it and start again; your notebooks are kept") from error
    raise ValueError(f"{path.parents[1]} was last opened by a newer actuarial-lab; upgrade, or choose another folder")


def _checked(solutions: object, files: dict[str, dict[str, str]], outdated: list[str]) -> Marker:
    texts = [*outdated, *(text for digests in files.values() for text in digests.values())]
    if not isinstance(solutions, bool) or not all(isinstance(text, str) for text in texts):
        raise TypeError("a value is of the wrong type")
    return Marker(solutions, {name: Imprint(**digests) for name, digests in files.items()}, set(outdated))


def _released(name: str) -> list[Imprint]:
    return [Imprint(*digests) for release in _releases() for digests in release.get(name, [])]


@cache
def _releases() -> list[dict[str, list[list[str]]]]:
    """For each release, the editions that it wrote under each name. `tests/lab/record_release.py` makes these."""
    return [json.loads(path.read_bytes()) for path in sorted(RELEASES.glob("*.json"))]
