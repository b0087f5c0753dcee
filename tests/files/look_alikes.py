"""A made-up population, and ways of printing it as statistical offices and insurers do."""

import io

import numpy as np
import openpyxl


def population(level=1.0, last=100):
    x = np.arange(last + 1)
    q = 1 - np.exp(-level * (0.0004 + 0.00004 * 1.097**x + 0.008 * (x == 0)))
    alive = 100_000 * np.cumprod(np.append(1, 1 - q))
    lived = (alive[:-1] + alive[1:]) / 2
    ahead = lived[::-1].cumsum()[::-1]
    deaths = -np.diff(alive)
    return {
        **{"x": x, "q": q.round(6), "p": (1 - q).round(6), "m": (deaths / lived).round(6)},
        **{"l": alive[:-1].round(), "d": deaths.round(), "L": lived.round(), "T": ahead.round()},
        **{"e": (ahead / alive[:-1]).round(2), "k": (1000 * q).round(3)},
    }


MEN, WOMEN = population(), population(0.6)


def rows(symbols, people=MEN):
    return [[f"{people[symbol][age]:.10g}" for symbol in symbols] for age in people["x"]]


def text(*lines, separator=","):
    return "".join(
        (line if isinstance(line, str) else separator.join(map(str, line))) + "\n" for line in lines
    ).encode()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append([_typed(cell) for cell in line])
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def _typed(cell):
    try:
        return float(cell)
    except ValueError:
        return cell
