"""Whatever an explorer showed before, its picture has the pixels that its call draws on a new figure."""

import io
import random

import ipywidgets
import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text

import hybridkit as hk
from hybridkit.widgets.calls import Call
from hybridkit.widgets.explorer import Explorer

EXPLORERS = [name for name in hk.widgets.__all__ if name.endswith("_explorer")]


def assert_as_new(explorer):
    assert (explorer.message.value, plt.get_fignums()) == ("", [])
    content = io.BytesIO()
    explorer._plot(**explorer.values, **explorer._extra).run()
    plt.gcf().savefig(content, format="png", dpi=100)
    plt.close("all")
    shown, new = (plt.imread(io.BytesIO(png)) for png in (explorer.picture.value, content.getvalue()))
    assert np.array_equal(shown, new), explorer.code


def show_in_turn(*calls):
    """Each call in turn on one explorer, and the first again."""
    explorer = Explorer(lambda index: calls[index], {"index": ipywidgets.IntText(0)})
    for index in [*range(1, len(calls)), 0]:
        explorer.update(index=index)
        assert_as_new(explorer)


def any_value(control, chance):
    if isinstance(control, ipywidgets.Dropdown):
        option = chance.choice(control.options)
        return option[1] if isinstance(option, tuple) else option
    return control.min + control.step * chance.randint(0, round((control.max - control.min) / control.step))


def bowl(scale=1.0, floor=0.0, iterations=30, seed=1, **options):
    problem = hk.Function(lambda x: floor + scale * float(x @ x), [(-5, 5)] * 2)
    return hk.minimize(problem, iterations=iterations, population=10, seed=seed, **options)


@pytest.fixture(autouse=True)
def no_figures():
    plt.close("all")


@pytest.mark.parametrize("name", EXPLORERS)
def test_random_moves(name):
    explorer, chance = getattr(hk.widgets, name)(), random.Random(1)
    for move in range(len(explorer.controls)):
        control = chance.choice(list(explorer.controls.values()))
        if move == 3 and name == "switch_explorer":
            explorer.pin()
        control.value = any_value(control, chance)
        assert_as_new(explorer)
    explorer.reset()
    assert_as_new(explorer)


@pytest.mark.parametrize("view", ["cube", "square", "bits", "battery"])
def test_each_view_of_the_generators(view):
    explorer = hk.widgets.generator_explorer()
    for generator, angle, zoom in ("rand", 56, 8), ("sfmt", 170, 3), ("randu", 0, 1):
        explorer.update(view=view, generator=generator, angle=angle, zoom=zoom)
        assert_as_new(explorer)


def test_scales_ranges_and_legends_that_come_and_go():
    solution = hk.solve(hk.bundled_bays("5x5")[0], preset="paper", iterations=30, seed=1)
    show_in_turn(
        Call("plots.convergence", solution),
        Call("plots.convergence", bowl()),
        Call("plots.convergence", bowl(), log=True),
        Call("plots.convergence", bowl(1e-6), log=True),
        Call("plots.convergence", bowl(1000)),
        Call("plots.convergence", bowl(1e9)),
        Call("plots.convergence", bowl(1e-3, floor=-5000)),
        Call("plots.convergence", bowl(), optimum=-3),
        Call("plots.convergence", bowl(iterations=0)),
        Call("plots.convergence", bowl(iterations=70)),
    )


def test_panels_and_plots_that_change():
    hills = hk.landscape("rastrigin")
    run = hk.minimize(hills, iterations=5, population=10, record="population", seed=1)
    show_in_turn(
        Call("plots.herd", hills, run, 1),
        Call("plots.herd", hills, run, [0, 5]),
        Call("plots.timeline", run, mci=3),
        Call("plots.timeline", run),
        Call("plots.timeline", run, bowl(), mci=3),
        Call("plots.curves", {"mine": [run]}),
        Call("plots.curves", {"nime": [run]}),
    )


@pytest.mark.parametrize(
    "settings",
    [
        {"font.size": 15},
        {"figure.frameon": False, "axes.facecolor": "#ffeecc"},
        {"axes.grid": True, "ytick.right": True, "ytick.direction": "in"},
        {"ytick.labelright": True},
        {"ytick.minor.visible": True},
        {"ytick.labelsize": 60},
    ],
    ids=lambda settings: next(iter(settings)),
)
def test_matplotlibs_settings_may_change_between_moves(settings):
    explorer = Explorer(lambda scale: Call("plots.convergence", bowl(scale)), {"scale": ipywidgets.FloatText(1)})
    with mpl.rc_context(settings):
        for scale in 1.1, 1.3, 1.5:
            explorer.update(scale=scale)
            assert_as_new(explorer)
    explorer.reset()
    assert_as_new(explorer)


def test_an_error_halfway_through_a_plot_leaves_no_trace():
    runs = {"first": [bowl(record="diversity")], "second": [bowl()]}
    explorer = Explorer(lambda what: Call("plots.curves", runs, what), {"what": ipywidgets.Text("best")})
    explorer.update(what="diversity")
    assert "no diversity" in explorer.message.value
    explorer.update(what="mean")
    assert_as_new(explorer)


def test_an_interrupt_halfway_through_drawing_leaves_no_trace(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    explorer = hk.widgets.hybrid_explorer()
    with monkeypatch.context() as patch:
        patch.setattr(mpl.figure.Figure, "draw", interrupt)
        with pytest.raises(KeyboardInterrupt):
            explorer.update(mci=5)
    explorer.update(mci=100)  # The legend loses ABO, so the backdrop is drawn again.
    assert_as_new(explorer)


@pytest.mark.parametrize("name", ["mine", "convergence"])
def test_a_students_own_plot_of_any_shape_even_under_a_name_of_the_kits(name, monkeypatch):
    convergence = hk.plots.convergence

    def mine(n):
        if n == 3:
            plt.plot([1, 2])
            raise ValueError("not three")
        if n == 4:
            convergence(bowl()).twinx().plot([3, 1, 2])
            plt.title("through pyplot")
            return
        figure, axes = plt.subplots(1, n, squeeze=False, layout="constrained")
        figure.colorbar(axes[0, 0].imshow(n * np.eye(3)))
        axes[0, -1].twinx().semilogy([1, 10**n], label=f"line {n}")
        axes[0, -1].set(title="long\n" * n, xticks=range(n))
        figure.legend()

    monkeypatch.setattr(hk.plots, name, mine, raising=False)
    explorer = Explorer(lambda n: Call(f"plots.{name}", n), {"n": ipywidgets.IntText(1)})
    for n in 2, 4, 3, 4, 1:
        explorer.update(n=n)
        if n == 3:
            assert "not three" in explorer.message.value
        else:
            assert_as_new(explorer)


def test_a_students_problem_that_plots_gets_a_figure_of_its_own():
    run, figures, is_plotting = bowl(), [], False

    def plots_once(x):
        if is_plotting and not figures:
            figures.append(hk.plots.convergence(run).figure)
        return float(x @ x)

    problem = hk.Function(plots_once, [(-5, 5)] * 2)
    herd = hk.minimize(problem, iterations=3, population=5, record="population", seed=1)
    is_plotting = True
    explorer = Explorer(lambda: Call("plots.herd", problem, herd, 1), {})
    assert len(figures) == 1
    assert_as_new(explorer)


def test_a_move_in_the_tour_neither_lays_out_nor_draws_what_stays(monkeypatch):
    explorer, drawn, draw = hk.widgets.hybrid_explorer(), [], Text.draw
    monkeypatch.setattr(ConstrainedLayoutEngine, "execute", lambda *_: pytest.fail("laid out again"))
    monkeypatch.setattr(Text, "draw", lambda text, renderer: (drawn.append(text.get_text()), draw(text, renderer)))
    explorer.update(mci=5)
    assert any(text.startswith("Best") for text in drawn)
    assert not {"iteration", "relocations", "best so far", "200"} & set(drawn)
