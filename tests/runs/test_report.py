from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from fuzzrel_nb.runs import report


def rendered(*cells):
    return report.render(new_notebook(cells=list(cells)), {})


def test_progress_bars_are_left_out_and_warnings_are_kept():
    texts = ["\r 10%|", "\n", "\x1b[A", "a warning"]
    outputs = [new_output("stream", name="stderr", text=text) for text in texts]
    page = rendered(new_code_cell(outputs=outputs, metadata={"tags": ["hide-input"]}))
    assert page.count("<pre>") == 1 and "a warning" in page


def test_links_into_the_book_become_text():
    page = rendered(new_markdown_cell("[near](wing.py), [far](https://example.org)"))
    assert '<p>near, <a href="https://example.org">far</a></p>' in page
