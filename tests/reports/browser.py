"""Opens a report in headless Chromium: `browser.py SCENARIO PAGE`."""

import os
import re
import shutil
import sys
from pathlib import Path
from urllib.parse import unquote

from playwright.sync_api import Page, expect, sync_playwright

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def failing(page: Page) -> None:
    """The report of a plugin that fails a `forall` and passes some other claim."""
    claim = page.locator(".claim").first
    expect(claim).to_have_class(re.compile(r"\bfail\b"))
    expect(claim.locator(".replay").first).to_contain_text("axprof-host run")

    plot = claim.locator("figure", has_text="Observed against promised").first
    expect(plot.locator(".band").first).to_be_visible()
    expect(plot.locator(".x-label")).to_have_text("promised probability")
    boxes = [dot.bounding_box() for dot in plot.locator("circle").all()[::10]]
    assert len({round(box["x"]) for box in boxes if box and box["width"] > 0}) >= 5

    outlier = plot.locator("circle.named").first
    outlier.hover(force=True)
    expect(page.locator("#tip")).to_contain_text(re.compile(r"observed [\d.]+, promised [\d.]+"))
    page.locator("h1").hover()
    expect(page.locator("#tip")).to_be_hidden()

    failed, passed = page.locator(".claim.fail:visible"), page.locator(".claim.pass:visible")
    failures = failed.count()
    page.locator("#filter label", has_text="fail").click()
    expect(passed).to_have_count(0)
    expect(failed).to_have_count(failures)
    expect(page.locator("[data-verdict=pass]:visible")).to_have_count(0)
    page.locator("#filter label", has_text="all").click()
    expect(passed.first).to_be_visible()
    page.get_by_role("searchbox").fill("SPACE")
    expect(page.locator(".claim:visible h2")).to_have_text([re.compile("^SPACE")])
    page.get_by_role("searchbox").fill("no such thing")
    expect(page.locator("#no-match")).to_be_visible()
    page.get_by_role("searchbox").fill("")

    light = page.evaluate("getComputedStyle(document.body).backgroundColor")
    page.emulate_media(color_scheme="dark")
    expect(page.locator("body")).not_to_have_css("background-color", light)


def hostile(page: Page) -> None:
    """The report of a plugin whose name, log and error hold markup."""
    markup = "<script>document.title='run'</script>"
    assert page.title().startswith("FAIL: =HOSTILE")
    expect(page.locator("h1")).to_contain_text(markup)
    expect(page.locator(".lead p")).to_contain_text(markup)
    expect(page.locator(".lead pre").first).to_contain_text(markup)
    expect(page.locator("script")).to_have_count(1)
    expect(page.locator("img, a, s, u")).to_have_count(0)
    page.locator("td[data-tip*='<i>']").first.hover()
    expect(page.locator("#tip")).to_contain_text("<i>HOSTILE")


def student(page: Page) -> None:
    """The feedback on a wrong sum, from a program that logs markup."""
    expect(page.locator("h1")).to_have_text("Score: 8 of 10")
    shown = ["41", "125", "<b>thinking</b>"]
    expect(page.locator(".part.fail pre")).to_have_text(shown)
    expect(page.locator(".part.pass .points")).to_have_text("8 of 8")


def instructor(page: Page) -> None:
    """The overview of a class with scores of 10, 8, 0, 0 and 0, and one file in Java."""
    expect(page.locator("#review a")).to_have_text("<i>coffee")
    expect(page.locator("#spread tbody th")).to_have_text(["10", "8", "0"])
    expect(page.locator("#spread td.figure")).to_have_text(["1", "1", "3"])
    expect(page.locator("#claims td", has_text="%")).to_have_text(["80%", "60%"])
    for link in page.locator("a").evaluate_all("all => all.map((it) => it.pathname)"):
        assert Path(unquote(link)).is_file(), link


def main(scenario: str, path: str) -> None:
    address = Path(path).resolve().as_uri()
    chromium = shutil.which("chromium")
    assert chromium, "chromium is not on PATH"
    problems: list[str] = []
    requests: list[str] = []
    with sync_playwright() as playwright:
        # Chromium's own sandbox cannot start as root.
        browser = playwright.chromium.launch(
            executable_path=chromium, args=FLAGS, chromium_sandbox=os.geteuid() != 0
        )
        page = browser.new_page(offline=True)
        page.on("console", lambda message: problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(error.message))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address)
        {it.__name__: it for it in (failing, hostile, student, instructor)}[scenario](page)
        page.set_viewport_size({"width": 360, "height": 740})
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, "too wide for a phone"
        browser.close()
    assert problems == [], problems
    assert requests == [address], requests


if __name__ == "__main__":
    main(*sys.argv[1:])
