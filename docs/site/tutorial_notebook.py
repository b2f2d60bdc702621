"""Makes examples/tutorial.ipynb from docs/tutorial.md. Run it after changing that page."""

import re
from pathlib import Path

import nbformat

ROOT = Path(__file__).parent.parent.parent
NOTEBOOK = ROOT / "examples" / "tutorial.ipynb"


def notebook():
    page = (ROOT / "docs" / "tutorial.md").read_text()
    cells = []
    for number, part in enumerate(re.split(r"(?ms)^```python\n(.*?)^```$", page)):
        if number % 2:
            cells.append(nbformat.v4.new_code_cell(part.strip(), id=f"cell-{number}"))
        else:
            text = re.sub(r"\]\((?=[\w-]+\.md)", "](../docs/", part.strip())
            cells.append(nbformat.v4.new_markdown_cell(text, id=f"cell-{number}"))
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})


if __name__ == "__main__":
    nbformat.write(notebook(), NOTEBOOK)
