"""Takes the README's picture. Usage: picture.py CHROMIUM PAGE PNG"""

import sys
from pathlib import Path

from browser import launch

with launch(sys.argv[1]) as browser:
    browser.open(Path(sys.argv[2]), width=1200, height=1060)
    browser.evaluate("ready.then(() => { document.documentElement.style.overflow = 'hidden'; })")
    browser.choose("question", "crossing")
    browser.click("reveal")
    for _ in range(4):
        browser.click("step")
    browser.wait_until("element('race').ariaBusy === 'false'")
    browser.evaluate("scrollTo(0, 0)")
    browser.screenshot(Path(sys.argv[3]))
