"""How Snakemake hands out jobs. Its settings for this are known only after the rules are read."""

from collections.abc import Callable
from typing import Any


def group_if_asked(workflow: Any, name: str) -> Callable[[Any], str | None]:
    """A group that exists only where a profile gives its size, since groups clutter a dry run."""

    def group(wildcards: Any) -> str | None:
        return name if name in getattr(workflow.group_settings, "group_components", ()) else None

    return group


def lift_default_rate_limit(workflow: Any) -> None:
    """The limit of 100 jobs a second is never reached here, and no flag turns it off.

    It leaves a timer running for every job, and in a long run those take a large share of a core.
    """
    limit = workflow.scheduling_settings.max_jobs_per_timespan
    if limit and (limit.max_jobs, limit.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None
