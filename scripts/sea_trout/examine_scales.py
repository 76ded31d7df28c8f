"""Second readings and measured scales to the scale lab's tables."""

from finnock.sea_trout.scale_lab import survey_growth
from finnock.sea_trout.scale_lab.survey_key import with_key
from finnock.sea_trout.scale_lab.survey_readers import compare_readers
from finnock.sea_trout.settings import ScaleLab
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    fish = with_key(job.read("fish"), job.read("key_weights"))
    options = job.settings(ScaleLab).back_calculation
    job.write(
        **compare_readers(job.read("second_readings"), job.notes),
        **survey_growth.back_calculate_rivers(job.read("scales"), options, job.notes),
        growth_curves=survey_growth.compare_river_curves(fish),
        catch_curves=survey_growth.spawning_catch_curves(fish),
    )


run(main, globals())
