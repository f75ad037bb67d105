import os
import re
import subprocess
import sys

import nbformat
import pytest

from splinebook.articles import Articles
from splinebook.console import CommandError
from splinebook.lessons import read_chapter
from splinebook.site import book
from webapp.exercises import EXERCISES
from webapp.figures.sketch import SKETCHES


def test_every_figure_and_exercise_is_used_and_every_chapter_has_its_share():
    chapters = book()
    blocks = [block for chapter in chapters for block in chapter.blocks]
    assert sorted(block.name for block in blocks if block.kind == "exercise") == sorted(EXERCISES)
    assert {block.session.kind.name for block in blocks if block.session} == {*SKETCHES, "shapes"}
    assert [chapter.number for chapter in chapters] == [*range(1, 11), 0]
    for chapter in chapters[:10]:
        kinds = [block.kind for block in chapter.blocks]
        assert min(kinds.count("figure"), kinds.count("exercise")) >= 3
        assert "cell" in kinds


def test_every_link_leads_somewhere(site):
    pages = {file.name: file.read_text("utf-8") for file in site.glob("*.html")}
    for name, page in pages.items():
        for target, anchor in re.findall(r'<a [^>]*href="([^"#]*)(?:#([^"/][^"]*)|#/\w*)?"', page):
            assert (site / (target or name)).is_file()
            assert not anchor or f'id="{anchor}"' in pages[target or name]


def test_each_chapter_downloads_as_a_notebook_that_runs_natively(site, tmp_path):
    files = sorted((site / "notebooks").iterdir())
    assert len(files) == 11
    for file in files:
        nbformat.validate(notebook := nbformat.read(file, 4))
        code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
        (tmp_path / "chapter.py").write_text(code, "utf-8")
        subprocess.run([sys.executable, "chapter.py"], cwd=tmp_path, check=True, env=os.environ | {"PYTHONUTF8": "1"})


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("::: figure none\nCaption\n:::", "no figure of the kind “none”"),
        ("::: exercise none\nQuestion\n:::", "no exercise “none”"),
        ("The value $@{1 / 0}$.", "ZeroDivisionError"),
        (r"$\nothing$", "Undefined control sequence"),
    ],
)
def test_a_mistake_is_reported_with_its_file_and_line(tmp_path, text, said):
    (tmp_path / "lesson.md").write_text(f"# Title\n\nSome words.\n\n{text}\n", "utf-8")
    with pytest.raises(CommandError, match=rf"lesson\.md:5: .*{said}"):
        Articles().render([read_chapter(tmp_path / "lesson.md")])
