"""Opens a page in Chromium and lists what a reader would find wrong with it."""

import re
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlparse

PHONE, DESKTOP = 375, 1200
FIRST_SCREEN = 800
_LABEL_FAULTS = """() => [...document.querySelectorAll("figure svg")].flatMap(svg => {
  const frame = svg.getBoundingClientRect(), name = svg.getAttribute("aria-label"), faults = [];
  const labels = [...svg.querySelectorAll("text")]
    .filter(text => Math.abs(text.getCTM().a * text.getCTM().b) < 0.01)  // slanted boxes mislead
    .map(text => [text.textContent, text.getBoundingClientRect()]);
  labels.forEach(([text, a], i) => {
    if (a.left < frame.left - 2 || a.right > frame.right + 2 || a.top < frame.top - 3
        || a.bottom > frame.bottom + 3) faults.push(`${name}: "${text}" is cut off`);
    for (const [other, b] of labels.slice(i + 1))
      if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2.5
          && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2.5)
        faults.push(`${name}: "${text}" overlaps "${other}"`);
  });
  return faults;
})"""

# An alarm above the first figure may push it down.
_DESIGN_FAULTS = """screen => {
  const faults = [], all = selector => [...document.querySelectorAll(selector)];
  const first = selector => all(selector)[0]?.getBoundingClientRect();
  if (!(first(".lead, .branch p")?.bottom <= screen)) faults.push("no answer in the first screen");
  const box = first("main svg"), pushed = first(".alarm, h1 ~ .warnings")?.top < box?.top;
  if (box && !pushed && box.top + Math.min(0.9 * box.height, 450) > screen)
    faults.push("no figure in the first screen");
  for (const chart of all("figure.chart")) {
    const name = chart.querySelector("svg").getAttribute("aria-label");
    if (!name || !chart.querySelector("desc")?.textContent) faults.push(`${name}: no description`);
    if (!chart.querySelector("[data-save]")) faults.push(`${name}: no download`);
  }
  for (const table of all("table"))
    if (table.rows.length > 11 && !table.closest("details, .panels, #rivers"))
      faults.push(`${table.closest("figure").querySelector("b").textContent}: not folded`);
  return faults;
}"""


@cache
def _tab(browser):
    """One tab for all checks, as opening one costs more than most pages do. And what it reports."""
    page, events = browser.new_page(), []
    page.on("console", lambda message: events.append(f"console: {message.text}"))
    page.on("pageerror", lambda error: events.append(f"script: {error}"))
    page.on("dialog", lambda dialog: (events.append("a script in the data ran"), dialog.dismiss()))
    page.on("request", lambda request: events.append(f"needs {request.url}"))
    return page, events


def opened(browser, path, width=DESKTOP):
    page, events = _tab(browser)
    events.clear()
    page.set_viewport_size({"width": width, "height": FIRST_SCREEN})
    page.goto(path.as_uri())
    return page


def page_faults(browser, path):
    page, faults = opened(browser, path), []
    faults += page.evaluate(_DESIGN_FAULTS, FIRST_SCREEN)
    for link in page.evaluate("[...document.links].map(a => a.href).filter(a => a[0] != 'd')"):
        if not Path(unquote(urlparse(link).path)).exists():
            faults.append(f"broken link to {link}")
    page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
    faults += page.evaluate(_LABEL_FAULTS)
    faults += re.findall(r".{0,30}\b(?:nan|NaN|None|inf|<NA>)\b.{0,30}", page.inner_text("main"))
    faults += re.findall(r".{0,30}`.{0,30}", page.inner_text("main"))
    for width in (DESKTOP, PHONE):
        page.set_viewport_size({"width": width, "height": 900})
        if page.evaluate("document.documentElement.scrollWidth") > width:
            faults.append(f"overflows at {width} px")
    events = [event for event in _tab(browser)[1] if not event.startswith("needs data:")]
    return faults + events[1:]  # the first asks for the page itself


def printed_pages(browser, path, only="#report-panels"):
    """The A4 pages that one part of a page fills."""
    page = opened(browser, path)
    page.evaluate("s => document.body.replaceChildren(document.querySelector(s))", only)
    count = len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True)))
    return count
