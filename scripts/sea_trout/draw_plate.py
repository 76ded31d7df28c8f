"""Result tables and figures to one plate."""

from pathlib import Path

from finnock.messages import InputError, some
from finnock.sea_trout.pages.plate.page import plate_page
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    tables, stem = job.read_all(), job.wildcards.river
    modelled = tables["rivers"][tables["rivers"]["modelled"]].set_index("file_stem")["river"]
    if stem not in modelled:
        raise InputError(
            f"{job.output.page}: no such plate. There are: {some(modelled.index, 40)}."
        )
    figures = {p.stem: p.read_text("utf-8") for p in Path(job.input.figures, stem).glob("*.svg")}
    shell, stocks = job.shell(), job.read_json("stock") if job.has("stock") else {}
    job.write_page(
        job.output.page, plate_page(modelled[stem], tables, figures, shell, stocks), shell
    )


run(main, globals())
