"""`hybridkit lab` and `hybridkit book`."""

import os
import subprocess
import sys
from pathlib import Path

import click


@click.command()
@click.argument("folder", default="hybridkit-lab", type=Path, metavar="[DIR]")
@click.option("--no-solutions", is_flag=True, help="Make student copies, without the folded solutions.")
@click.option("--copy-only", is_flag=True, help="Do not start JupyterLab.")
@click.option("--no-browser", is_flag=True, help="Start JupyterLab, but only print its address.")
def lab(folder: Path, no_solutions: bool, copy_only: bool, no_browser: bool) -> None:
    """Copy the notebooks to DIR (default: hybridkit-lab), never over an existing file, and open JupyterLab there."""
    from hybridkit.course.copies import copy_lessons, lessons

    copied = copy_lessons(folder, solutions=not no_solutions)
    kept = len(lessons()) - len(copied)
    click.echo(f"Copied {len(copied)} notebooks to {folder}" + (f", and left {kept} as they were." if kept else "."))
    if copy_only:
        return
    command = [sys.executable, "-m", "jupyterlab", lessons()[0].name, *["--no-browser"] * no_browser]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")  # In a container there is often no other user.
    if os.name == "posix":  # JupyterLab takes this process's place, and so gets its signals.
        os.chdir(folder)
        os.execv(sys.executable, command)
    raise SystemExit(subprocess.call(command, cwd=folder))


@click.command()
@click.argument("folder", default="hybridkit-book", type=Path, metavar="[DIR]")
def book(folder: Path) -> None:
    """Render the course as linked HTML pages in DIR (default: hybridkit-book)."""
    from hybridkit.course.book import write_book

    click.echo(f"The course starts at {write_book(folder)}")
