"""Many runs of one design, or of each value in a range."""

import math
from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any, Unpack

from building_evac.errors import InputError, quote
from building_evac.loading import Scenario
from building_evac.scenario import limits
from building_evac.scenario.document import plain
from building_evac.studies.designs import Source, as_scenario, changed
from building_evac.studies.runner import Runner
from building_evac.studies.settings import Options, Settings
from building_evac.studies.study import Study
from building_evac.studies.variant import Variant


def run_many(source: Source, **options: Unpack[Options]) -> Study:
    """Run one design many times; the study has its `statistics` and `curve`.

    Args:
        source: A scenario, or whatever `load` takes.
        options: `runs` (a number or "auto"), `seed`, `jobs`, `scheduler`, `out`, `time_limit`,
            `tolerance`, `max_runs` and `progress`. Every study takes these.
    """
    settings, scenario = Settings(**options), as_scenario(source)
    variants = [Variant(scenario.name, scenario)]
    with Runner(settings) as runner:
        runner.complete(variants)
    return Study("run", scenario.name, variants, settings)


def sweep(
    source: Source, *, vary: Mapping[str, Iterable[Any]], **options: Unpack[Options]
) -> Study:
    """Run every combination of the values in `vary`, as in `{"stairs.A.width": [1.1, 1.4]}`."""
    settings, scenario = Settings(**options), as_scenario(source)
    lists = {path: _listed(path, values) for path, values in vary.items()}
    count = math.prod(map(len, lists.values())) if lists else 0
    if not 0 < count <= limits.VARIANTS:
        raise InputError(
            f"--vary makes {count:,} variants. Give values for 1 up to the limit of "
            f"{limits.VARIANTS:,}."
        )
    combinations = (dict(zip(lists, values, strict=True)) for values in product(*lists.values()))
    variants = [varied(scenario, values) for values in combinations]
    with Runner(settings) as runner:
        runner.complete(variants)
    return Study("sweep", scenario.name, variants, settings, {"vary": lists})


def varied(scenario: Scenario, values: dict[str, Any]) -> Variant:
    name = ", ".join(f"{path}={value}" for path, value in values.items())
    return Variant(name, changed(scenario, values, by=f"--vary {name}"), values)


def _listed(path: str, values: Iterable[Any]) -> list[Any]:
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"vary: {path} has {quote(values)}. Give a list of values.")
    return list(plain(list(values)))
