"""`hybridkit demo`."""

from statistics import mean

import click

import hybridkit as hk

SIZES, BAYS, POPULATION, ITERATIONS = ("4x4", "5x5", "6x6", "6x7"), 20, 100, 200
METHODS = {"GA": "ga", "ABO": "abo", "hybrid": "hybrid"}


@click.command()
@click.option("--seed", default=1, show_default=True)
def demo(seed: int) -> None:
    """GA, ABO and the hybrid on bundled bays, as a table."""
    hk.solve(hk.bundled_bays(SIZES[0])[0], iterations=1, seed=seed)  # Any word of compiling comes before the table.
    click.echo(f"Mean relocations on {BAYS} bays of each size; {ITERATIONS} iterations, population {POPULATION}.")
    click.echo("The bays are our own draw in the paper's sizes (tiers x stacks).\n")
    click.echo(f"{'':21}{'paper encoding':^24}  {'ranked encoding (ours)':^24}")
    names = "".join(f"{name:>8}" for name in METHODS)
    click.echo(f"size optimum  min-max{names}  {names}")
    for size in SIZES:
        bays = hk.bundled_bays(size)[:BAYS]
        line = f"{size:4}{mean(bay.optimum or 0 for bay in bays):8.2f}{_mean(bays, 'minmax', 'ranked', seed):9.2f}"
        halves = (
            "".join(f"{_mean(bays, method, encoding, seed):8.2f}" for method in METHODS.values())
            for encoding in ("paper", "ranked")
        )
        click.echo(line + "  ".join(halves))
    click.echo("\nNext: `hybridkit lab` opens the course, and `hybridkit solve FILE` solves a bay of your own.")


def _mean(bays: "list[hk.Bay]", method: str, encoding: str, seed: int) -> float:
    total = 0
    for bay in bays:
        solution = hk.solve(bay, method, encoding=encoding, population=POPULATION, iterations=ITERATIONS, seed=seed)
        if solution.interrupted:
            raise KeyboardInterrupt
        total += solution.relocations
    return total / len(bays)
