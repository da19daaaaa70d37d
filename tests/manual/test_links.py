"""Every link, anchor and path that the manual names is there."""

import re
from collections import Counter
from itertools import pairwise
from urllib.parse import unquote, urlsplit

import pytest

from support.manual import PAGES, ROOT, code_spans, tokens

OWN_PATH = re.compile(r"(benchmarks|configs|docs|examples|results/published|src|tests)/[\w./-]*")


def links(page):
    targets = (token.attrs.get("href") or token.attrs.get("src") for token in tokens(page))
    return [parts for parts in map(urlsplit, filter(None, targets)) if not parts.scheme]


def anchors(page):
    """As GitHub makes them."""
    headings = [inner for outer, inner in pairwise(tokens(page)) if outer.type == "heading_open"]
    texts = ("".join(part.content for part in heading.children) for heading in headings)
    counts = Counter(re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-") for text in texts)
    return {f"{name}-{number}" if number else name for name, count in counts.items() for number in range(count)}


def target_of(page, link):
    return ((ROOT / page).parent / unquote(link.path)).resolve() if link.path else ROOT / page


@pytest.mark.parametrize("page", PAGES)
def test_links_and_paths_lead_somewhere(page):
    broken = [span for span in code_spans(page) if OWN_PATH.fullmatch(span) and not (ROOT / span).exists()]
    for link in links(page):
        target = target_of(page, link)
        if not target.exists() or (link.fragment and target.suffix == ".md" and link.fragment not in anchors(target)):
            broken.append(link.geturl())
    assert broken == []


def test_the_readme_leads_to_every_page():
    linked = {target_of("README.md", link) for link in links("README.md")}
    assert [page for page in PAGES if page.startswith("docs/") and (ROOT / page).resolve() not in linked] == []


def test_every_picture_is_shown_and_small():
    shown = {target_of(page, link) for page in PAGES for link in links(page)}
    pictures = [path.resolve() for path in ROOT.glob("docs/pictures/*") if path.suffix in (".png", ".svg")]
    assert pictures
    assert [path.name for path in pictures if path not in shown or path.stat().st_size > 100_000] == []
