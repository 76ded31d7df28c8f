"""A page's blocks to one HTML file."""

from functools import cache

import jinja2
from markupsafe import Markup

from finnock import __version__
from finnock.report.blocks import Page
from finnock.report.caveats import with_caveats
from finnock.report.shell import GENERATOR_TAG, Shell, origin_label, provenance_record
from finnock.report.wording import with_code

HOME = {"finnock report": "../index.html"}


@cache
def page_template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("finnock.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["with_code"] = with_code
    environment.get_template("blocks.html.j2")
    return environment.get_template("page.html.j2")


def render(page: Page, shell: Shell, downloads_origin: str = "") -> str:
    """`downloads_origin` labels the downloads of a page that has no label of its own."""
    page = with_caveats(page, shell)
    footer = list(page.footer)
    credit = f"Made by finnock {__version__}"
    if shell.provenance:
        heading = "Provenance: settings, input checksums and package versions"
        footer.append(provenance_record(heading, shell.provenance))
        credit += f" with seed {shell.provenance['seed']}"
    html = page_template().render(
        page=page,
        nav=page.nav or HOME,
        above=[origin_label(shell.origin), *page.alarms],
        footer=footer,
        credit=credit,
        origin=shell.origin or downloads_origin,
        style=Markup(page.style),
        generator_tag=Markup(GENERATOR_TAG),
    )
    return html.strip() + "\n"
