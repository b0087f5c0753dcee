"""Record the notebooks that a release writes, so that later releases know them in a learner's folder.

Give it two new folders that the release has made, one of them with `--no-solutions`:

    python -m tests.lab.record_release COMMIT FOLDER WORKSHEETS
"""

import json
import sys
from dataclasses import astuple
from pathlib import Path

from actuarial_lab.course.imprint import imprint_of
from actuarial_lab.lab.marker import RELEASES


def table(folders):
    editions = {}
    for folder in folders:
        for path in sorted(folder.rglob("*.ipynb")):
            editions.setdefault(path.relative_to(folder).as_posix(), set()).add(astuple(imprint_of(path.read_bytes())))
    rows = (f"{json.dumps(name)}: {json.dumps(sorted(found))}" for name, found in sorted(editions.items()))
    return "{\n" + ",\n".join(rows) + "\n}\n"


if __name__ == "__main__":
    if len(sys.argv) != 4 or not all(Path(folder).is_dir() for folder in sys.argv[2:]):
        sys.exit(__doc__)
    (RELEASES / f"{sys.argv[1]}.json").write_bytes(table(map(Path, sys.argv[2:])).encode())
