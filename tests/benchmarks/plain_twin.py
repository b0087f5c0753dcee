"""Runs inside the kernel for bench_explorers: under each explorer, the same one by `interact` and pyplot."""

import ipywidgets
import matplotlib.pyplot as plt
import numpy as np

from actuarial_lab.widgets.explorer import Explorer


def with_pyplot(picture):
    _, row = plt.subplots(1, len(picture.internal.panels), figsize=(7, 3.7), squeeze=False)
    for axes, panel in zip(row[0], picture.internal.panels, strict=True):
        for mark in panel.marks:
            style = dict(color=mark.colour, label=mark.label or None)
            if mark.kind in ("line", "points"):
                axes.plot(mark.x, mark.y, "-" if mark.kind == "line" else "o", **style)
            elif mark.kind == "area":
                axes.fill_between(mark.x, mark.base, mark.y, alpha=0.3, **style)
            elif mark.kind == "bars":
                axes.bar(mark.x, mark.y - mark.base, mark.width, mark.base, **style)
            elif mark.kind == "note":
                axes.text(mark.x[0], mark.y[0], mark.text, clip_on=True)
            else:
                draw = {"vline": axes.axvline, "hline": axes.axhline, "span": axes.axvspan}[mark.kind]
                draw(*mark.x, *mark.y, **style)
        axes.set(xlabel=panel.labels[0], ylabel=panel.labels[1])
        axes.set(**{f"{axis}scale": "log" for axis in panel.log})
        if any(mark.label for mark in panel.marks):
            axes.legend(loc="upper right")
    plt.show()


def telling_move(explorer):
    """The first slider and direction in which one stop changes the picture."""
    for name, slider in explorer.sliders.items():
        for direction in (1, -1):
            if 0 <= slider.index + direction < len(slider.options):
                slider.index += direction
                moved, trouble = explorer.image.value, explorer.exploration.trouble
                slider.index -= direction
                if not trouble and moved != explorer.image.value:
                    return name, direction
    raise AssertionError("no slider changes this picture")


def marked(slider, role, direction):
    return slider.add_class(f"bench-{role}").add_class("bench-up" if direction > 0 else "bench-down")


def install():
    show = Explorer.show

    def show_both(explorer):
        name, direction = telling_move(explorer)
        ours = marked(explorer.sliders[name], "ours", direction)
        if not ours.continuous_update:
            ours.add_class("bench-on-release")
        show(explorer)

        def redraw(value):
            numbers, picture = explorer.exploration.frame({**explorer.exploration.start, name: value})
            print(numbers)
            with_pyplot(picture)

        twin = ipywidgets.SelectionSlider(options=ours.options, value=ours.value)
        ipywidgets.interact(redraw, value=marked(twin, "twin", direction))

    def simple_curve(i):
        years = np.linspace(0, 30, 500)
        plt.figure(figsize=(7, 3.7))
        plt.plot(years, (1 + i) ** years)
        plt.show()

    Explorer.show = show_both
    rates = ipywidgets.SelectionSlider(options=[0.05, 0.06])
    ipywidgets.interact(simple_curve, i=marked(rates, "simple", 1))
