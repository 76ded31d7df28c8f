"""Result tables and figures to one plate."""

from pathlib import Path

from finnock.messages import InputError, some
from finnock.sea_trout.pages.plate.page import plate_page
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    tables = job.read_all()
    stem = job.wildcards.river
    rivers = tables["rivers"]
    modelled = rivers[rivers["modelled"]].set_index("file_stem")["river"]
    if stem not in modelled:
        raise InputError(
            f"{job.output.page}: no such plate. There are: {some(modelled.index, 40)}."
        )

    figure_files = Path(job.input.figures, stem).glob("*.svg")
    figures = {file.stem: file.read_text("utf-8") for file in figure_files}
    shell = job.shell()
    stocks = job.read_json("stock") if job.has("stock") else {}
    page = plate_page(modelled[stem], tables, figures, shell, stocks)
    job.write_page(job.output.page, page, shell)


run(main, globals())
