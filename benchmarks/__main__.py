import os
import platform
from functools import partial
from importlib.metadata import version

import click

from benchmarks import (
    auto,
    blocks,
    marking,
    own_problems,
    peers,
    quality,
    reading,
    released,
    responsiveness,
    scaling,
    variants,
)

PARTS = {
    "throughput": peers.throughput,
    "deap": peers.deap,
    "time-to-optimum": peers.time_to_optimum,
    "sfmt": peers.sfmt,
    "default-parts": released.default_parts,
    "speed": released.speed,
    "protocol": released.protocol,
    "whole-protocol": released.whole_protocol,
    "first-solve": released.first_solve,
    "cores": scaling.cores,
    "one-run": scaling.one_run,
    "growth": scaling.growth,
    "start": responsiveness.start,
    "explorer": responsiveness.explorer,
    "reading": reading.reading,
    "marking": marking.marking,
    "small-bays": quality.small_bays,
    "exact": quality.exact,
    "big-bays": quality.big_bays,
    "auto-small": auto.small,
    "auto-caserta": auto.caserta,
    "auto-large": auto.large,
    "auto-ceiling": auto.ceiling,
    "auto-huge": auto.huge,
    "auto-curves": auto.curves,
    **{f"bbob-{variables}": partial(own_problems.bbob, variables) for variables in own_problems.INSTANCES},
    "overhead": own_problems.overhead,
    "tours": own_problems.tours,
    "slow-function": own_problems.slow_function,
    "variants-exact": variants.exact,
    "variants-hybrid": variants.hybrid,
    "variants-1s": variants.one_second,
    "variants-10s": variants.ten_seconds,
    "blocks-hybrid": blocks.hybrid,
    "blocks-auto": blocks.auto,
    "blocks-1s": blocks.side_by_side,
    "blocks-large": blocks.large,
}


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
def main(parts: tuple[str, ...]) -> None:
    """Run the named parts, or all, and print Markdown tables. Leave the machine alone meanwhile."""
    os.environ["HYBRIDKIT_QUIET"] = "1"
    versions = ", ".join(f"{name} {version(name)}" for name in ("hybridkit", "numpy", "numba"))
    click.echo(f"Python {platform.python_version()}, {versions}; {os.cpu_count()} cores, {platform.machine()}")
    for part in parts or PARTS:
        click.echo(f"\n## {part}\n\n| Measure | Measured | Target |\n|---|---|---|")
        for row in PARTS[part]():
            click.echo(f"| {' | '.join(row)} |")


if __name__ == "__main__":
    main()
