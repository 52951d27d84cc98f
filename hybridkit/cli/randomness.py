"""`hybridkit random` and `hybridkit rngtest`."""

import json
import math
import os
import sys
from typing import Any

import click

import hybridkit as hk
from hybridkit._checks import whole
from hybridkit._console import notice

NAMES = "NAME is one of sfmt, sfmt32, sfmt64, rand, random, java, randu, tiny, mt19937 and pcg64."
BLOCK = 1 << 16


@click.command(epilog=NAMES)
@click.argument("name")
@click.option("--seed", type=int, help="Given to the generator's own seeding. Without it, one is drawn and reported.")
@click.option("--count", type=int, help="Outputs to print (default: 10, or no end with --raw).")
@click.option("--raw", is_flag=True, help="Write bytes, for a battery such as dieharder.")
def random(name: str, seed: int | None, count: int | None, raw: bool) -> None:
    """Print a generator's own outputs, one a line. Those of java are signed, as from nextInt.

    With --raw the words are little-endian. The outputs of a 31-bit generator are packed end to end, highest bit
    first, so that no battery sees a padding bit.
    """
    left = (math.inf if raw else 10) if count is None else whole("count", count)
    generator = hk.rng.make_generator(name, _or_fresh(seed))
    try:
        while left > 0:
            words = generator.words(int(min(left, BLOCK)))
            left -= len(words)
            if raw:
                sys.stdout.buffer.write(_as_bytes(words, generator.bits))
            else:
                sys.stdout.write(
                    "".join(f"{word}\n" for word in (words.view("i4") if name == "java" else words).tolist())
                )
        sys.stdout.flush()
    except OSError as error:
        if not isinstance(error, BrokenPipeError) and not (os.name == "nt" and error.errno == 22):
            raise click.ClickException(f"The output cannot be written: {error.strerror}.") from None
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python would flush, and fail, again at exit.


def _as_bytes(words: Any, bits: int) -> bytes:
    import numpy as np

    if bits % 8 == 0:
        return words.astype(f"<u{bits // 8}").tobytes()
    return np.packbits(np.unpackbits(words.astype(">u4").view(np.uint8)).reshape(-1, 32)[:, -bits:]).tobytes()


@click.command(epilog=NAMES)
@click.argument("name")
@click.option("--seed", type=int, help="Without it, one is drawn and reported.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object a test.")
def rngtest(name: str, seed: int | None, as_json: bool) -> None:
    """Run the battery of randomness tests on a generator."""
    hk.rng.make_generator(name, seed or 0)
    seed = _or_fresh(seed)
    if not as_json:
        click.echo(f"{'test':27}{'statistic':>12}{'p-value':>11}  verdict")
    for row in hk.rng.run_battery(name, seed).to_dict("records"):
        if as_json:
            statistic = row["statistic"] if math.isfinite(row["statistic"]) else None
            click.echo(json.dumps({**row, "statistic": statistic, "generator": name, "seed": seed}))
        else:
            click.echo(f"{row['test']:27}{row['statistic']:12.6g}{row['p_value']:11.3g}  {row['verdict']}")


def _or_fresh(seed: int | None) -> int:
    from hybridkit.rng.source import fresh_seed

    if seed is None:
        seed = fresh_seed()
        notice(f"seed {seed}")
    return seed
