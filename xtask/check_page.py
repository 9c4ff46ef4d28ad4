"""Opens a report in headless Chromium at phone and desktop widths, with the network off."""

import argparse
import shutil
import sys
from pathlib import Path
from urllib.parse import unquote

from playwright.sync_api import Browser, sync_playwright

WIDTHS = {"phone": 375, "desktop": 1280}
SCRIPTS = {
    "the page is wider than the screen": (
        "document.documentElement.scrollWidth > document.documentElement.clientWidth"
    ),
    "an image does not load": "[...document.images].some(image => !image.naturalWidth)",
    "the page has a script": "document.scripts.length > 0",
    "a link leads to no place in the page": (
        "[...document.querySelectorAll('a[href^=\"#\"]')]"
        ".some(link => !document.getElementById(link.hash.slice(1)))"
    ),
}


def faults_at(browser: Browser, report: Path, width: int, screenshot: Path | None) -> list[str]:
    page = browser.new_page(viewport={"width": width, "height": 900}, offline=True)
    requests: list[str] = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report.as_uri())
    if screenshot:
        page.screenshot(path=screenshot, full_page=True)
    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    faults = [fault for fault, script in SCRIPTS.items() if page.evaluate(script)]
    faults += [f"the page needs {url}" for url in requests[1:] if not url.startswith("data:")]
    links = page.evaluate("[...document.links].map(link => link.getAttribute('href'))")
    files = [unquote(link) for link in links if not link.startswith("#")]
    return faults + [f"{name} is missing" for name in files if not (report.parent / name).exists()]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("report", type=Path, help="an index.html")
    parser.add_argument("--screenshots", type=Path, metavar="DIR")
    arguments = parser.parse_args()
    faults = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for name, width in WIDTHS.items():
            screenshot = arguments.screenshots and arguments.screenshots / f"{name}.png"
            found = faults_at(browser, arguments.report.resolve(), width, screenshot)
            faults += [f"{arguments.report}, {name}: {fault}" for fault in found]
    print("\n".join(faults) or f"{arguments.report}: no faults")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
