"""Packs what the published rules, and users' own, need beyond the world."""

import math
import re

import numpy as np

from building_evac.engine.ranked import state
from building_evac.engine.ranked.own_rule import compile_rule
from building_evac.engine.ranked.state import Ranking
from building_evac.engine.state import NONE, World
from building_evac.errors import InputError
from building_evac.loading import Scenario
from building_evac.people.traits import Traits
from building_evac.scenario.model_schema import RulesSpec
from building_evac.simulation.layout import Layout

_CONFLICT = {
    "random": state.RANDOM,
    "sight-and-distance": state.SIGHT_AND_DISTANCE,
    "competitiveness": state.COMPETITIVENESS,
    "competence": state.COMPETENCE,
}


def needs_ranking(layout: Layout) -> bool:
    parts = {(each.movement, each.conflict, each.step) for each in layout.rules.values()}
    return bool(parts - {("steepest-descent", "random", None)})


def make_ranking(scenario: Scenario, layout: Layout, world: World, traits: Traits) -> Ranking:
    people = len(world.people)
    minds = np.zeros(people, state.MIND)
    minds["deciding_at"] = minds["facing"] = minds["zone"] = NONE
    minds["closest"] = math.inf
    for name in ("age", "competitiveness", "condition", "strength"):
        minds[name] = getattr(traits, name)
    styles = {rules: _style(scenario, rules) for rules in dict.fromkeys(layout.rules.values())}
    marks = np.zeros(len(world.cells), state.MARK)
    marks["claimed_at"] = NONE
    return Ranking(
        styles=np.concatenate([styles[rules] for rules in layout.rules.values()]),
        minds=minds,
        marks=marks,
        scores=np.zeros((people, 9)),
        visited=np.zeros((people, state.MEMORY), np.int32),
        bidders=np.zeros((2, people), np.int32),
        tallies=np.zeros((4, 9)),
        step=np.zeros(1, state.STEP),
        faulty_zone=np.full(1, NONE),
    )


def _style(scenario: Scenario, rules: RulesSpec) -> np.ndarray:
    style, sight = np.zeros(1, state.STYLE), rules.visual_field
    style["conflict"], style["patience"] = _CONFLICT[rules.conflict], rules.patience
    for name, value in rules.trail_following:
        style[name] = value
    for name in ("radius", "wall_avoidance", "straight_line", "exit_choice"):
        style[name] = getattr(sight, name)
    for name, weight in (*sight.weights, *rules.transfer_intensity.weights):
        style[f"{name}_weight"] = weight
    if rules.movement in scenario.own_rules:
        style["own_rule"] = _address(scenario, rules.movement)
    return style


def _address(scenario: Scenario, name: str) -> int:
    try:
        return int(compile_rule(scenario.own_rules[name]).address)
    except Exception as error:  # numba raises many kinds, such as KeyError for a misspelt field
        lines = re.sub(r"\x1b\[[0-9;]*m", "", str(error)).splitlines()
        reason = next((line for line in lines if line and not line.startswith("Failed in")), "")
        raise InputError(
            f"The rule {name!r} cannot be compiled: {reason[:120]}. It must return a number, and "
            f"use only math, numpy and the step's {', '.join(state.STEP.names or ())}."
        ) from error
