"""Each paper's parts, cell size and step. The rules' own defaults are the papers' parameters."""

from typing import Any

PRESETS: dict[str, dict[str, Any]] = {
    "ding": {"cell": 0.5, "stairs": {"landing_rule": "literal"}},
    # The paper gives neither a cell size nor a step, so those of Jiang and Liu stand in.
    "alidmat": {
        "movement": "four-parameters",
        "conflict": "random",
        "cell": 0.4,
        "step": 0.4,
        "fire": {"spread": "spiral", "margin": 0},
    },
    "zhang": {
        "movement": "visual-field",
        "conflict": "sight-and-distance",
        "cell": 0.5,
        "step": 0.5,
    },
    "jiang": {
        "movement": "transfer-intensity",
        "conflict": "competitiveness",
        "cell": 0.4,
        "step": 0.4,
        "fire": {"spread": "random", "margin": 0},
    },
    # The paper gives no step.
    "fang": {
        "movement": "trail-following",
        "conflict": "competence",
        "cell": 0.4,
        "step": 0.4,
        "fire": {"margin": 0},
        "smoke": {"aversion": 0},
    },
}
# Variants, which depart from what the papers print.
PRESETS["jiang-stopping"] = PRESETS["jiang"] | {"transfer_intensity": {"stopping": True}}
PRESETS["fang-full-range"] = PRESETS["fang"] | {"trail_following": {"full_range": True}}
_ONLY_IF_ASKED_FOR = ("fire", "smoke")


def with_preset(given: dict[str, Any], *, whole_building: bool) -> dict[str, Any]:
    """Return the model's keys, with those that are missing filled in from its `preset`."""
    preset = PRESETS.get(str(given.get("preset")))
    if preset is None:
        return given
    if whole_building:
        # The papers have no gates and no time gap, unless the file asks for a calibration.
        kept = {k: v for k, v in preset.items() if k not in _ONLY_IF_ASKED_FOR or k in given}
        return deep_update({"calibration": "none", "routing": "nearest", **kept}, given)
    kept = {k: v for k, v in preset.items() if k not in (*_ONLY_IF_ASKED_FOR, "stairs")}
    return deep_update({"time_gap": 0, **kept}, given)


def deep_update(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """Return `base` updated with `changes`, merging nested dicts too."""
    result = dict(base)
    for key, value in changes.items():
        nests = isinstance(value, dict) and isinstance(base.get(key), dict)
        result[key] = deep_update(base[key], value) if nests else value
    return result
