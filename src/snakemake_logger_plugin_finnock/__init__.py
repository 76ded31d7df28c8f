"""Snakemake's logger plugin for `finnock run`, which it tells how the run is going.

Snakemake finds a plugin by the name of its package, so this cannot live inside finnock's own.
"""

from logging import LogRecord

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

from finnock.events import send_event


class LogHandler(LogHandlerBase):
    # Snakemake's own output goes on as usual, and --quiet does not filter these events.
    writes_to_stream = False
    writes_to_file = False
    has_filter = True
    has_formatter = True
    needs_rulegraph = False

    def emit(self, record: LogRecord) -> None:
        details = vars(record)
        match details.get("event"):
            case LogEvent.WORKFLOW_STARTED:
                send_event("run_started")
            case LogEvent.RUN_INFO:
                send_event("steps", done=0, total=details.get("stats", {}).get("total"))
            case LogEvent.PROGRESS:
                send_event("steps", done=details.get("done"), total=details.get("total"))
            case LogEvent.JOB_INFO:
                send_event("job_started", job=details.get("jobid"), rule=details.get("rule_name"))
            case LogEvent.JOB_FINISHED:
                send_event("job_finished", job=details.get("job_id"))
            case LogEvent.JOB_ERROR:
                send_event("job_failed", job=details.get("jobid"), rule=details.get("rule_name"))
            case LogEvent.ERROR:
                send_event("error", exception=details.get("exception"), text=record.getMessage())
