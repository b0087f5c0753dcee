from datetime import UTC, datetime

import ipywidgets
import pytest

import actuarial_lab as al

from .look_alikes import MEN, WOMEN, rows, text


def send(form, name, content):
    file = {"name": name, "type": "", "size": len(content), "content": memoryview(content)}
    form._button.set_trait("value", [ipywidgets.widgets.widget_upload.Bunch(file, last_modified=datetime.now(UTC))])


def menus(form):
    return [part for part in form._questions.children if isinstance(part, ipywidgets.Dropdown)]


def test_each_form_starts_with_a_sample_that_works():
    assert al.upload("life table").value.rates[0] == pytest.approx(0.006902)
    assert len(al.upload("claim amounts").value) == 300
    assert len(al.upload("claim counts").value) == 2000
    assert "200 policies" in repr(al.upload("portfolio").value)


def test_drop_downs_lead_to_the_table_and_start_afresh_when_changed():
    form = al.upload("life table")
    lines = [[year, *line] for year, people in ((2019, WOMEN), (2020, MEN)) for line in rows("xk", people)]
    send(form, "mine.csv", text("year,x,qx", *lines))
    with pytest.raises(ValueError, match="mine.csv.*drop-down"):
        _ = form.value
    menus(form)[0].label = "2020"
    menus(form)[1].label = "probabilities of death per mille"
    assert form.value.rates[65] == pytest.approx(MEN["q"][65])
    menus(form)[0].label = "2019"
    assert menus(form)[1].label == "Choose…"


def test_a_bad_file_never_leaves_the_earlier_value_and_its_text_stays_text():
    form = al.upload("claim amounts")
    send(form, "<i>.csv", text("paid", "1", "<b>2</b>", "3"))
    assert "&lt;b&gt;2" in form._account.value
    assert "&lt;i&gt;" in form._file_line.value
    with pytest.raises(ValueError, match="row 3"):
        _ = form.value


@pytest.mark.parametrize(("what", "fit"), [("claim amounts", "fit_amounts"), ("claim counts", "fit_counts")])
def test_the_picture_shows_every_fitted_law_and_the_largest_observation(what, fit):
    fits = getattr(al, fit)(al.upload(what).value)
    body, tail = al.fit_picture(fits).internal.panels
    assert [mark.label for mark in body.marks] == ["Data", *fits]
    largest = fits.observed[-1]
    assert (tail.marks[-1].x[0], tail.marks[-1].y[0]) == (largest, (fits.observed == largest).mean())
