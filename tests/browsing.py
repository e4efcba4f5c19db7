"""Opens a report in headless Chromium."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

_NAMES = (os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, map(shutil.which, _NAMES)), None)
_QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]


@contextmanager
def opened(path, *, width=1280, height=900, scale=1):
    """Yield the page, and fail on any console error or any attempt to load something."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=_QUIET)
        size = {"width": width, "height": height}
        page = browser.new_page(viewport=size, device_scale_factor=scale, offline=True)
        address, problems = Path(path).resolve().as_uri(), []
        page.on("pageerror", problems.append)
        page.on("dialog", problems.append)
        page.on("console", lambda message: message.type == "error" and problems.append(message))
        own = (address, "data:")
        page.on("request", lambda asked: asked.url.startswith(own) or problems.append(asked))
        page.goto(address)
        if page.query_selector("#replay"):
            page.wait_for_selector('#replay[aria-busy="false"]')
        yield page
        browser.close()
        assert problems == []


def seek(page, seconds):
    script = "(slider, time) => { slider.value = time; slider.dispatchEvent(new Event('input')); }"
    page.locator("#time").evaluate(script, seconds)
