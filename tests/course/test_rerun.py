import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from actuarial_lab.cli import main
from actuarial_lab.course.outline import FOLDED

WIDGET = """
import ipywidgets
display({**ipywidgets.IntSlider()._repr_mimebundle_(), "text/plain": "a slider"}, raw=True)
"""


def write(path, *code):
    nbformat.write(new_notebook(cells=[new_markdown_cell("## Part"), *map(new_code_cell, code)]), path)
    return path


def test_two_runs_store_the_same_bytes_and_nothing_of_the_machine(tmp_path, monkeypatch):
    monkeypatch.setenv("ACTUARIAL_LAB_FOLDER", "my-progress")
    code = WIDGET, "", "print(1, flush=True)\nprint(2)", "import os\nos.environ['ACTUARIAL_LAB_FOLDER']"
    first, second = write(tmp_path / "a.ipynb", *code), write(tmp_path / "b.ipynb", *code)
    assert main(["rerun", str(first), str(second)]) == 0
    assert first.read_bytes() == second.read_bytes()

    notebook = nbformat.read(first, 4)
    nbformat.validate(notebook)
    _, widget, _, printing, progress = notebook.cells
    assert [cell.execution_count for cell in notebook.cells[1:]] == [1, 2, 3, 4]
    assert [output.data for output in widget.outputs] == [{"text/plain": "a slider"}]
    assert [output.text for output in printing.outputs] == ["1\n2\n"]
    assert progress.outputs[0].data == {"text/plain": "''"}
    assert set(notebook.metadata) == {"kernelspec", "language_info"}
    assert "version" not in notebook.metadata.language_info


@pytest.mark.parametrize(
    ("code", "message"),
    [("1 / 0", "raised ZeroDivisionError"), ("import warnings\nwarnings.warn('careful')", "gave a warning")],
)
def test_a_failing_cell_is_named_and_the_file_is_kept(tmp_path, capsys, code, message):
    path = write(tmp_path / "a.ipynb", "1", code)
    before = path.read_bytes()
    assert main(["rerun", str(path)]) == 2
    assert f'cell 3, under "Part", {message}' in capsys.readouterr().err
    assert path.read_bytes() == before


@pytest.mark.parametrize("content", [b"", b"[1]", b"{}", b"\xff\xfe", b'{"nbformat": 4}'])
def test_other_files_are_refused(tmp_path, capsys, content):
    (tmp_path / "a.ipynb").write_bytes(content)
    assert main(["rerun", str(tmp_path / "a.ipynb")]) == 2
    assert "is not a Jupyter notebook" in capsys.readouterr().err


def test_only_the_solutions_of_exercises_are_folded(chapter):
    assert [cell.metadata.get(FOLDED) for cell in chapter.cells if cell.source == "#### Solution"] == [
        None,
        True,
    ]
