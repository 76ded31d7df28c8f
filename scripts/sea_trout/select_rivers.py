"""Fish to the list of rivers."""

from pathlib import Path

from finnock.sea_trout.pages.plate.files import remove_other_plates
from finnock.sea_trout.settings import Selection
from finnock.sea_trout.survey.rivers import select_rivers
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    rivers = select_rivers(job.read("fish"), job.settings(Selection), job.notes)
    plates = Path(job.output.rivers).with_name("plates")
    remove_other_plates(plates, rivers["file_stem"][rivers["modelled"]].tolist())
    job.write(rivers=rivers)


run(main, globals())
