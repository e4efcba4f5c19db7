"""Buildings that combine every feature, judged by an oracle. Set COMBINED to try more of them."""

import os
import re

import pytest
from combined_buildings import combined_building
from oracle import Oracle
from plans import fire_of

import building_evac as be
from building_evac.engine.doses import add_doses

COMBINED = int(os.environ.get("COMBINED", "300"))
QUICK = 60  # the rest are long tests


def faults_in(seed, folder):
    plan = combined_building(seed, folder)
    simulation = be.Simulation(be.load(plan), seed=seed, time_limit=5000)
    result, fire = simulation.run(), fire_of(simulation)
    burned = [zone.whole.name for zone in fire.fire.burning] if fire else []
    return Oracle(plan, result, burned).faults()


@pytest.mark.parametrize(
    "seed",
    [pytest.param(n, marks=[pytest.mark.long] * (n >= QUICK)) for n in range(COMBINED)],
)
def test_the_oracle_finds_no_fault(seed, tmp_path):
    assert faults_in(seed, tmp_path) == []


@pytest.mark.parametrize(
    "seed",
    [3527, 3845, 4017, 6169, 8573],
    ids=["party", "party-in-smoke", "full-neck", "round-steps", "smoke-on-both-ways"],
)
def test_rare_buildings_that_have_shown_a_fault(seed, tmp_path):
    assert faults_in(seed, tmp_path) == []


def _half_the_dose(present, rates, seconds, *tables):
    return add_doses(present, rates, seconds / 2, *tables)


# What is broken, what takes its place, and words of the fault that the oracle must then find.
BREAKS = {
    "doors never shut": ("router.Router.update", lambda _: None, "passed"),
    "nobody hears of a change": (
        "people_control.PeopleControl.think_again",
        lambda *_, **__: None,
        "is trapped|passed|unfinished",
    ),
    "nobody waits for a door": (
        "processes.events.Events.pending_until",
        lambda _: 0.0,
        "is trapped",
    ),
    "helpers give up": (
        "processes.assisted_evacuation.AssistedEvacuation._next_user",
        lambda *_, **__: None,
        "is trapped",
    ),
    "half the dose": ("processes.exposure.add_doses", _half_the_dose, "has a dose"),
    "hazards stop early": (
        "processes.exposure.Exposure.pending_until",
        lambda _: 0.0,
        "before the hazard did",
    ),
    "lifts never stop": ("processes.lifts.LiftBank.stop", lambda *_: None, "had stopped"),
    "the run goes on": (
        "processes.alarms.Alarms.pending_until",
        lambda _: 4900.0,
        "went on until",
    ),
}


@pytest.mark.long
@pytest.mark.parametrize(("target", "broken", "words"), BREAKS.values(), ids=BREAKS)
def test_the_oracle_notices_code_that_is_broken_on_purpose(
    target, broken, words, tmp_path, monkeypatch
):
    monkeypatch.setattr(f"building_evac.simulation.{target}", broken)
    faults = (fault for seed in range(300) for fault in faults_in(seed, tmp_path))
    assert any(re.search(words, fault) for fault in faults)
