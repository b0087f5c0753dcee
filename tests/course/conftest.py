import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from actuarial_lab.course.rerun import tidy


@pytest.fixture(autouse=True)
def private_jupyter(tmp_path, monkeypatch):
    for name in ("JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path / name))


@pytest.fixture
def chapter():
    text, code = new_markdown_cell, new_code_cell
    cells = [
        text("# Chapter 1\n\nSee [the table](../data/table.csv) and [more](companions/more.ipynb#More)."),
        code("from actuarial_lab import ask, explore"),
        text("## Interest\n\nAn idea."),
        code("def picture(i): ...\n\n\nexplore(picture)"),
        text("### Model problem 1.1 · A loan"),
        code('mp1_1 = ask("mp1.1")'),
        text("#### Solution\n\nModel reasoning."),
        code("explore(mp1_1)"),
        text("### Exercise 1.1 · A debt (in грн)"),
        code('ex1_1 = ask("ex1.1")  # the card'),
        code(""),
        text("#### Solution"),
        text("SECRET reasoning.\n\n```python\n# a comment, not a heading\n```"),
        text("#### Another way\n\nSECRET too."),
        code("ex1_1.check('SECRET')"),
        text("A closing SECRET, typed in one cell with the next heading.\n\n## Misprints"),
        code("print('SECRET')", metadata={"tags": ["solution"]}),
    ]
    notebook = new_notebook(cells=cells)
    tidy(notebook)
    return notebook


@pytest.fixture
def source(tmp_path, chapter):
    """A small stand-in for the shipped notebooks, with a data folder beside it."""
    folder = tmp_path / "shipped" / "notebooks"
    (folder / "companions").mkdir(parents=True)
    (folder.parent / "data").mkdir()
    (folder.parent / "data" / "table.csv").write_text("age,survivors\n")
    nbformat.write(chapter, folder / "01-interest.ipynb")
    chapter = nbformat.read(folder / "01-interest.ipynb", 4)
    chapter.cells[0].source = "# More\n\n[Back](../01-interest.ipynb), [table](../../data/table.csv)"
    nbformat.write(chapter, folder / "companions" / "more.ipynb")
    return folder
