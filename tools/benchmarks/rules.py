"""What a move costs under each published rule, beside the default."""

from pathlib import Path

from timing import timed, verdict

import building_evac as be

_MODELS = (
    {"movement": "four-parameters"},
    {"movement": "visual-field", "conflict": "sight-and-distance"},
    {"movement": "transfer-intensity", "conflict": "competitiveness"},
    {"movement": "trail-following", "conflict": "competence"},
    *({"preset": name} for name in ("alidmat", "zhang", "jiang", "fang")),
)


def _seconds_a_move(model):
    scenario = be.load(Path(__file__).with_name("four-exits.yaml"), overrides={"model": model})

    def moves():
        simulation = be.Simulation(scenario)
        simulation.run()
        return int(simulation._run["moves"])

    seconds, count = timed(moves)
    return seconds / count


def published():
    default = _seconds_a_move({})
    print(f"RiMEA 9 under each rule\n  default: {default * 1e6:.2f} µs a move")
    met = []
    for model in _MODELS:
        ratio = _seconds_a_move(model) / default
        met.append(
            verdict(f"{' with '.join(model.values())}: {ratio:.1f} times", "10", ratio <= 10)
        )
    return all(met)
