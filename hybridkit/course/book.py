"""The course as linked HTML pages, made from the notebooks' saved outputs."""

import re
from pathlib import Path

import nbformat
from nbconvert import HTMLExporter

from hybridkit._files import make_folder, write_whole
from hybridkit.course.copies import lessons

_STYLE = """<style>
main {max-width: 1020px; margin: auto}
.jp-RenderedMarkdown {font-size: 15px !important}
.highlight pre {font: 13px/1.35 monospace !important; white-space: pre-wrap !important}
</style></head>"""


def write_book(folder: Path) -> Path:
    """Returns the first page. It is also written as index.html."""
    make_folder(folder)
    exporter = HTMLExporter(exclude_input_prompt=True, exclude_output_prompt=True, require_js_url="", mathjax_url="")
    notebooks = {lesson.stem: nbformat.read(lesson, as_version=4) for lesson in lessons()}
    titles = {name: notebook.cells[0].source.splitlines()[0].lstrip("# ") for name, notebook in notebooks.items()}
    for name, notebook in notebooks.items():
        links = [f"**{title}**" if other == name else f"[{title}]({other}.html)" for other, title in titles.items()]
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = re.sub(r"\]\((\d\d-[\w-]+)\.ipynb", r"](\1.html", cell.source)
        for place in 0, len(notebook.cells) + 1:
            notebook.cells.insert(place, nbformat.v4.new_markdown_cell(f"<small>{' · '.join(links)}</small>"))
        page, _ = exporter.from_notebook_node(notebook, {"metadata": {"name": titles[name]}})
        write_whole(folder / f"{name}.html", page.replace("</head>", _STYLE, 1))
    write_whole(folder / "index.html", (folder / f"{next(iter(notebooks))}.html").read_bytes())
    return folder / "index.html"
