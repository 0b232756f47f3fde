"""The ``fuzzrel`` command. Heavy imports wait until a command needs them."""

from pathlib import Path
from typing import Any

import click

from fuzzrel_nb import __version__
from fuzzrel_nb.core.errors import InputError


class _Commands(click.Group):
    """Bad input gets its message and a non-zero status, not a traceback."""

    def invoke(self, context: click.Context) -> Any:
        try:
            return super().invoke(context)
        except InputError as error:
            raise click.ClickException(str(error)) from None
        except BrokenPipeError:  # as from `fuzzrel list | head`; click ends it quietly
            raise
        except OSError as error:
            raise click.ClickException(f"{error.strerror}: {error.filename}") from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def main() -> None:
    """Rerun the book's chapters and worksheets with your own parameters.

    NAME is a worksheet (flutter), a chapter (flutter/pyramid) or the path of a notebook.
    """


@main.command("list")
@click.argument("name", required=False)
def list_(name: str | None) -> None:
    """List the notebooks, or the parameters of NAME."""
    from fuzzrel_nb.runs import catalogue, parameters

    page = click.HelpFormatter(width=100)
    if name is None:
        titles = [(n, catalogue.title(catalogue.load(p))) for n, p in catalogue.names().items()]
        for heading, is_chapter in (("Worksheets", False), ("Chapters", True)):
            with page.section(heading):
                page.write_dl([row for row in titles if ("/" in row[0]) == is_chapter])
    else:
        notebook = catalogue.load(catalogue.find(name))
        with page.section(catalogue.title(notebook) or name):
            for p in parameters.declared(notebook).values():
                default = "(optional)" if p.default is None else f"= {p.default!r}"
                page.write_text(f"{p.name} {default} {p.unit}")
                with page.indentation(), page.indentation():
                    page.write_text("; ".join(filter(None, (p.description, p.kind, *p.rules))))
    click.echo(page.getvalue(), nl=False)


@main.command()
@click.argument("name")
@click.option(
    "-p",
    "--parameter",
    "pairs",
    nargs=2,
    multiple=True,
    metavar="KEY VALUE",
    help="Set a parameter: 1e-3, true, 110,120,130. Overrides any file.",
)
@click.option(
    "-f",
    "--file",
    "files",
    multiple=True,
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Read parameters from a YAML file. A later file overrides an earlier one.",
)
@click.option(
    "-o",
    "--output",
    "folder",
    required=True,
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="The folder for notebook.ipynb, report.html and results.json.",
)
@click.option("--overwrite", is_flag=True, help="Replace an earlier run in that folder.")
def run(
    name: str,
    pairs: tuple[tuple[str, str], ...],
    files: tuple[Path, ...],
    folder: Path,
    overwrite: bool,
) -> None:
    """Run NAME through papermill, and write its report and results."""
    from fuzzrel_nb.runs import execution, values

    keys = [key for key, _ in pairs]
    if twice := next((key for key in keys if keys.count(key) > 1), None):
        raise InputError(f"-p {twice} is given twice")
    given = {key: value for file in files for key, value in values.read_file(file).items()}
    try:
        execution.run(name, given | dict(pairs), folder, overwrite=overwrite)
    except execution.RunError as error:
        raise click.ClickException(str(error)) from None
    click.echo(f"Wrote {folder / execution.REPORT}, with {execution.RESULTS} and the notebook.")


@main.command()
@click.argument("name")
@click.option(
    "-o",
    "--output",
    "target",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Where to write it. By default, its own name with .ipynb, in this folder.",
)
@click.option("--overwrite", is_flag=True, help="Replace the file if it exists.")
def new(name: str, target: Path | None, overwrite: bool) -> None:
    """Make an editable .ipynb copy of NAME, for JupyterLab or plain papermill."""
    import nbformat

    from fuzzrel_nb.runs import catalogue

    source = catalogue.find(name)
    text = nbformat.writes(catalogue.load(source))
    if target is None or target.is_dir():
        target = (target or Path()) / f"{source.stem}.ipynb"
    if target.suffix != ".ipynb":
        raise InputError(f"{target} must end in .ipynb, or be a folder that exists")
    if target.exists() and not overwrite:
        raise InputError(f"{target} exists: choose another name with -o, or add --overwrite")
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(text + "\n", encoding="utf-8")
    click.echo(f"Wrote {target}.")
