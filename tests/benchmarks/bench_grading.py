"""The whole command `grade`, start-up included, on classes of 1, 300 and 3,000 with ten problems.

Each student hands in a file of their own, as the notebook saves it. Of the answers, 60% are right, 15% a known
mistake, 15% otherwise wrong, 5% a classmate's and 5% blank. Every round starts from a folder that was never graded.
"""

import csv
import itertools
import json
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PROBLEMS = ["ex1.1", "ex1.2", "ex1.4", "ex1.7", "ex2.1", "ex2.8", "ex3.1", "ex3.7", "ex3.11", "ex7.3"]
SIZES = (1, 300, 3000)
ROUNDS = 3
HEADER = ["student", "problem", "part", "answer", "homework", "saved", "hand-in version"]


def command(*words):
    """Run the command, and return the seconds that it took."""
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "actuarial_lab", *map(str, words)], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def typed(task, variant, part, chance):
    """An answer, and whether it is the student's right one."""
    right, mistakes, luck = variant["right"][part], variant["mistakes"].get(part), chance.random()
    if luck < 0.6:
        value = right
    elif luck < 0.75 and mistakes:
        value = chance.choice(mistakes)[1]
    elif luck < 0.9:
        value = f"1.37*({right})" if isinstance(right, str) else right * chance.uniform(1.1, 2)
    elif luck < 0.95:
        value = chance.choice(task["variants"])["right"][part]
    else:
        value = ""
    return value if isinstance(value, str) else f"{value:.7g}", luck < 0.6


def prepare(home, size):
    """Assign the homework and write the hand-ins. Returns the least and the most that the class can score."""
    (home / "hand-ins").mkdir(parents=True)
    (home / "class.csv").write_text("student\n" + "".join(f"Student {n:04}\n" for n in range(1, size + 1)))
    seconds = command("assign", *PROBLEMS, "--roster", home / "class.csv", "--out", home / "set", "--seed", "bench")
    print(f"assign, {size:,} × {len(PROBLEMS)}: {seconds:.1f} s")
    record, chance, earned = json.loads((home / "set/homework.json").read_bytes()), random.Random(1), 0
    for student in record["students"]:
        rows = [HEADER]
        for task in record["tasks"]:
            variant = task["variants"][student["variants"][task["id"]]]
            for part in task["answers"]:
                answer, right = typed(task, variant, part, chance)
                earned += right / len(task["answers"])
                rows.append([student["name"], task["id"], part, answer, record["code"], "2030-01-02T10:00:00+02:00", 1])
        with (home / "hand-ins" / f"{student['file']}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    return earned, earned + 0.05 * size * len(PROBLEMS) + (size == 1)  # a classmate's answer may be right too


def grade(home, size, least, most):
    folder = home / "graded"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    shutil.copy(home / "set/homework.json", folder)
    seconds = command("grade", folder, home / "hand-ins")
    with (folder / "gradebook.csv").open(encoding="utf-8-sig") as file:
        totals = [float(row["total"]) for row in csv.DictReader(file)]
    assert len(totals) == len(list((folder / "feedback").iterdir())) == size
    assert least - 1e-4 * size <= sum(totals) <= most, (least, sum(totals), most)
    return seconds


def run():
    with tempfile.TemporaryDirectory() as scratch:
        homes = {size: Path(scratch, str(size)) for size in SIZES}
        scores = {size: prepare(home, size) for size, home in homes.items()}
        rounds = [[grade(home, size, *scores[size]) for size, home in homes.items()] for _ in range(ROUNDS)]
    best = dict(zip(SIZES, map(min, zip(*rounds, strict=True)), strict=True))
    for size, seconds in best.items():
        print(f"grade, {size:,} × {len(PROBLEMS)}: {seconds:.2f} s")
    for small, large in itertools.pairwise(SIZES):
        print(f"{large:,} against {small:,}: {best[large] / best[small]:.1f} times as long")
