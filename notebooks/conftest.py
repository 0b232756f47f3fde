"""Makes ``pytest notebooks`` run nbval on the jupytext scripts.

A cell marked ``published="PAPER/TABLE"`` gets an expected output that is built from the paper's
CSV files, never from an earlier run. Every other cell only has to run.
"""

from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import pytest
from nbval.plugin import IPyNbFile

from fuzzrel_nb.display.verdicts import bundle
from fuzzrel_nb.papers import ledger
from fuzzrel_nb.runs import catalogue

HERE = Path(__file__).parent


def is_notebook(path: Path) -> bool:
    return path.suffix == ".py" and path.parent.parent == HERE


@pytest.hookimpl(wrapper=True)
def pytest_collect_file(file_path: Path, parent: pytest.Collector):
    others = yield
    if not is_notebook(file_path):
        return others
    # In place of the others: pytest would import a script that is named on its command line.
    return [Script.from_parent(parent, path=file_path)]


class Script(IPyNbFile):
    def collect(self):
        notebook = catalogue.load(self.path)
        for cell in notebook.cells:
            if table := cell.metadata.get("published"):
                expected = bundle(ledger.expected(table))
                cell.outputs = [nbformat.v4.new_output("display_data", expected)]
                cell.execution_count = 1  # nbval never compares a cell that has none
                cell.metadata.tags.append("nbval-check-output")
        self.skip_compare += ("text/html",)  # the text holds the same, and its diff is readable
        script = self.path
        with TemporaryDirectory() as folder:
            self.path = Path(folder, "expected.ipynb")
            nbformat.write(notebook, self.path)
            cells = list(super().collect())
        self.path = script
        for cell in cells:
            cell.path = script
        return cells
