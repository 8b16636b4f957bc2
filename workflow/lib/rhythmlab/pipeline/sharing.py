"""Which of a sweep's variants makes each result, so that equal work is done once."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from rhythmlab.pipeline.config import Dataset

ANALYSIS = "analysis"
"""Stands for the results of the stage that runs on each recording."""


@dataclass
class Sharing:
    datasets: Mapping[str, Dataset]
    _settings: dict[tuple[str, str], set[str]] = field(default_factory=dict)
    """By study and result, every setting that its stage or an earlier one is given."""

    def declare(
        self, study: str, results: Iterable[str], settings: Iterable[str], reads: Iterable[str]
    ) -> None:
        """A stage must be declared after those whose results it reads."""
        earlier = [self._settings[study, name] for name in reads]
        for name in results:
            self._settings[study, name] = set(settings).union(*earlier)

    def owner(self, dataset: str, result: str) -> str:
        """The first of the dataset's family whose settings give the same result."""
        own = self.datasets[dataset]
        if not own.variant_of or (own.study.name, result) not in self._settings:
            return dataset
        main, settings = self.datasets[own.variant_of], self._settings[own.study.name, result]
        keys = settings & set(type(own.params).model_fields)
        return next(
            other.name
            for other in (main, *main.variants)
            if all(getattr(other.params, key) == getattr(own.params, key) for key in keys)
        )
