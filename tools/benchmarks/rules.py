"""What a move costs under each published rule, beside the default."""

from pathlib import Path

from timing import side_by_side, verdict

import building_evac as be

_RUNS = 7
_MODELS = (
    {"movement": "four-parameters"},
    {"movement": "visual-field", "conflict": "sight-and-distance"},
    {"movement": "transfer-intensity", "conflict": "competitiveness"},
    {"movement": "trail-following", "conflict": "competence"},
    *({"preset": name} for name in ("alidmat", "zhang", "jiang", "fang")),
)


def _runner(model):
    scenario = be.load(Path(__file__).with_name("four-exits.yaml"), overrides={"model": model})

    def moves():
        simulation = be.Simulation(scenario)
        simulation.run()
        return int(simulation._run["moves"])

    return moves


def published():
    print("What a move costs in RiMEA 9 under each rule, against the default")
    default, met = _runner({}), []
    for model in _MODELS:
        run = _runner(model)
        run()
        runs = (run() for _ in range(_RUNS))
        default_seconds, seconds, moves = side_by_side(default, runs, repeats=3)
        ratio = seconds / _RUNS / moves / (default_seconds / default())
        met.append(
            verdict(f"{' with '.join(model.values())}: {ratio:.1f} times", "10", ratio <= 10)
        )
    return all(met)
