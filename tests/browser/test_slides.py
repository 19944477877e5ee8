"""Every slide of every deck, opened from disk."""

import re

import pytest
from playwright.sync_api import expect
from test_book import MATHS_ERRORS

from tools.chromium import visit
from tools.pairs import NOTEBOOKS, read_notebook
from tools.slides.__main__ import deck, main
from tools.slides.cut import Part, Slide

CHAPTERS = sorted(path.stem for path in NOTEBOOKS.glob("[0-9][0-9]_*.py"))
# With every answer open, a slide must fit at no less than 70% of its usual type size.
FAULTS = r"""async () => {
  const found = [];
  document.querySelectorAll('details').forEach(d => d.open = true);
  for (const [i, slide] of Reveal.getSlides().entries()) {
    Reveal.slide(i);
    await document.fonts.ready;
    fit();
    const frame = slide.parentElement.getBoundingClientRect();
    const outside = [...slide.querySelectorAll('p, li, img, table, pre, mjx-math')]
      .map(part => part.getBoundingClientRect())
      .some(box => box.bottom > frame.bottom + 1 || box.right > frame.right + 1);
    if (outside || slide.querySelector('.body').style.zoom < 0.7)
      found.push(`slide ${i + 1} overflows`);
    const copy = slide.cloneNode(true);
    copy.querySelectorAll('pre, code, style, mjx-container').forEach(e => e.remove());
    if (/\\[a-zA-Z(\[]|\$|\*\*/.test(copy.textContent))
      found.push(`slide ${i + 1} shows raw TeX`);
  }
  return found;
}"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("slides")
    main([str(folder)])
    return folder


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_deck_holds_its_core_and_every_slide_fits(page, folder, name):
    visit(page, (folder / f"{name}.html").as_uri())
    assert page.evaluate(FAULTS) + page.evaluate(MATHS_ERRORS) + page.faults == []

    cells = read_notebook(NOTEBOOKS / name).cells
    end = next(i for i, c in enumerate(cells) if c.source.startswith("## Exercises"))
    core = "\n".join(cell.source for cell in cells[:end])
    assert page.locator(".math.block").count() == core.count("$$") // 2
    assert page.locator(".course-checkpoint").count() == core.count("**Checkpoint")
    figures = page.locator(".body :is(img:not([title]), .course-slider)")
    assert figures.count() == len(re.findall(r"cl\.plots\.(show|slider)\(", core))


def test_a_crowded_slide_and_raw_tex_are_caught(page, folder):
    texts = "<p>A line.</p>" * 40, r"<p>$\beta$</p>"
    slides = [Slide("Title", [[Part("text", text)]]) for text in texts]
    (folder / "bad.html").write_text(deck(slides), "utf-8")
    visit(page, (folder / "bad.html").as_uri())
    assert page.evaluate(FAULTS) == ["slide 1 overflows", "slide 2 shows raw TeX"]


def test_a_checkpoint_keeps_its_answer_until_it_is_asked(page, folder):
    visit(page, (folder / "04_newey_west.html").as_uri())
    page.evaluate(
        "Reveal.slide(Reveal.getSlides().findIndex(s => s.querySelector('details')))"
    )
    right = page.locator("section.present details", has_text="Yes. ")
    expect(right).not_to_have_attribute("open", "")
    right.locator("summary").click()
    expect(right).to_have_attribute("open", "")
