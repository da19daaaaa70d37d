"""Remakes the guide's screenshots, by following the guide in a temporary folder.

Usage: python docs/pictures/remake.py

It needs the `dev` extra, and Chromium on the PATH.
"""

import io
import sys
import tempfile
from pathlib import Path
from shutil import which

from PIL import Image, ImageOps
from playwright.sync_api import sync_playwright

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE.parents[1] / "tests"))

from support.manual import follow_guide  # noqa: E402

# The picture's name, its page and element, and the node that is picked.
PICTURES = [
    ("report", "report.html", "#verdict", None),
    ("test", "report.html", "#log-1", None),
    ("cool-down", "report.html", "#case-4", "Board"),
    ("prediction", "prediction-transient.html", "#prediction", "Radiator"),
]


def main():
    with tempfile.TemporaryDirectory() as temporary, sync_playwright() as playwright:
        folder, _ = follow_guide(Path(temporary))
        browser = playwright.chromium.launch(executable_path=which("chromium") or which("chromium-browser"))
        page = browser.new_page(viewport={"width": 1100, "height": 900})
        for name, file, element, node in PICTURES:
            page.goto((folder / "fit" / file).as_uri())
            page.wait_for_function("() => !document.querySelector('.viewer:not([data-shown])')")
            if node:
                menu = page.locator(f"{element} select")
                menu.select_option(label=menu.locator("option", has_text=node).inner_text())
            picture = Image.open(io.BytesIO(page.locator(element).screenshot())).convert("RGB")
            picture = ImageOps.expand(picture, border=16, fill="white")
            picture.quantize(256, Image.Quantize.MAXCOVERAGE).save(HERE / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
