"""The method `auto`, on one core unless a row says otherwise. `python -m benchmarks.auto` draws the manual's plot."""

import json
from pathlib import Path
from statistics import mean

import hybridkit as hk
from benchmarks.ceiling import lower_bound
from benchmarks.released import ask, released_and_ours
from benchmarks.tools import Rows, public_bays, public_folder
from hybridkit.plots.style import dress, lines, panels

TARGETS = {0.2: ("Below 45.93", "Below 77.30", "Below 112.25"), 1: ("45.55", "75.80", "108.55")}
CLASSES = "6x10", "10x6", "10x10"
LARGE = (6, 50), (10, 20), (10, 60), (15, 20), (20, 25), (30, 30)  # height and stacks
SEEDS = 1801, 1802, 1803  # of the large bays, and used for nothing else
LIMITS, FIRST_FEW = (0.01, 0.03, 0.1, 0.3, 1), 8
CURVES = Path(__file__).with_name("quality-against-time.json")


def _mean(bays: list[hk.Bay], method: str, seconds: float | None) -> float:
    return mean(hk.solve(bay, method, time_limit=seconds, seed=1, progress=False).relocations for bay in bays)


def _drawn(height: int, stacks: int) -> list[hk.Bay]:
    return [hk.draw_bay(height + 2, stacks, height=height, seed=seed) for seed in SEEDS]


def small() -> Rows:
    for name, bays in {"bundled": hk.bundled_bays(), "Zhu's": public_bays("zhu/*/*")}.items():
        solutions = [hk.solve(bay, "auto", progress=False) for bay in bays]
        proved = sum(s.relocations == s.lower_bound == s.bay.optimum for s in solutions)
        times = [1e3 * s.seconds for s in solutions]
        yield f"{len(bays)} {name} bays", f"{proved} proved; mean {mean(times):.1f} ms, worst {max(times):.0f}", "20 ms"


def caserta() -> Rows:
    for seconds, targets in TARGETS.items():
        for size, target in zip(CLASSES, targets, strict=True):
            yield (
                f"Caserta {size}, {seconds} s",
                f"{_mean(public_bays(f'caserta/{size}/*'), 'auto', seconds):.2f}",
                target,
            )


def large() -> Rows:
    """3 s a bay. The released beam and hybrid take their turns on each bay too."""
    with released_and_ours() as (released, ours):
        ask(released, "hk.solve(hk.bundled_bays('6x7')[0], 'beam').relocations")  # It would compile on the clock.
        for height, stacks in LARGE:
            call = "hk.solve(hk.draw_bay({}, {}, height={}, seed={}), '{}', time_limit=3, seed=1, progress=False)"
            sides = (released, "beam"), (released, "hybrid"), (ours, "auto")
            found = [
                [
                    ask(side, call.format(height + 2, stacks, height, seed, name) + ".relocations")
                    for side, name in sides
                ]
                for seed in SEEDS
            ]
            beam, hybrid, auto = map(mean, zip(*found, strict=True))
            measured = f"beam {beam:.1f}, hybrid {hybrid:.1f}, auto {auto:.1f}: {auto / min(beam, hybrid) - 1:+.1%}"
            yield f"{height} high, {stacks} stacks", measured, "-1.5%"


def ceiling() -> Rows:
    """First the bound itself is tried, where the optimum is known."""
    known = hk.bundled_bays("6x7") + hk.bundled_bays("4x7")
    gaps = [bay.optimum - lower_bound(bay) for bay in known]
    measured = f"above the optimum on {sum(gap < 0 for gap in gaps)}, and equal to it on {gaps.count(0)}"
    yield f"The integer program's bound on {len(known)} bundled bays", measured, "Never above"
    bounds = [lower_bound(bay) for bay in _drawn(*LARGE[0])]
    yield "The same on the bays 6 high, of 50 stacks", f"{bounds}: mean {mean(bounds):.1f}", ""


def huge() -> Rows:
    bay = hk.read_bay(next((public_folder() / "caserta" / "100x100").iterdir()))
    solution = hk.solve(bay, "auto", time_limit=60, progress=False)
    early = min(step.cost for step in solution.milestones if step.seconds <= 1)
    measured = f"min–max {solution.milestones[0].cost:,}; {early:,} after 1 s; {solution.relocations:,} after 60 s"
    yield "Caserta 100x100, one bay", f"{measured}; bound {solution.lower_bound:,}", "Clearly better than min–max"


def curves() -> Rows:
    """Stores its figures for the plot."""
    classes = {f"Caserta {size.replace('x', ' × ')}": public_bays(f"caserta/{size}/*")[:FIRST_FEW] for size in CLASSES}
    classes |= {f"Drawn {height} × {stacks}": _drawn(height, stacks) for height, stacks in LARGE}
    means = {}
    for size, bays in classes.items():
        means[size] = {name: [_mean(bays, name, limit) for limit in LIMITS] for name in ("auto", "beam", "hybrid")}
        for name, values in means[size].items():
            yield f"{len(bays)} of {size}, `{name}`, {LIMITS} s", ", ".join(f"{v:.2f}" for v in values), ""
    CURVES.write_text(json.dumps(means) + "\n", encoding="utf-8")


def draw() -> None:
    axes = panels(3, 3, (9.5, 8.2))
    for ax, (size, means) in zip(axes, json.loads(CURVES.read_bytes()).items(), strict=True):
        for name, look in lines(means).items():
            ax.plot(LIMITS, means[name], marker="o", markersize=3, **look)
        ax.set_xscale("log")
        ax.set_xticks(LIMITS, map(str, LIMITS))
        dress(ax, "seconds a bay", "mean relocations" * (ax in axes[::3]), size, legend=ax is axes[2])
    ax.figure.savefig(CURVES.parents[1] / "docs" / "quality-against-time.png", dpi=100)


if __name__ == "__main__":
    draw()
