"""A movement rule that a user registers."""

import math

import pytest
from plans import hall, run

import building_evac as be


def corridor(rule):
    return hall(
        [{"at": [0.2, 2.2], "speed": 1}], size=(20, 4.4), width=4.4, model={"movement": rule}
    )


def register_zigzag(liking):
    @be.movement_rule("zigzag")
    def zigzag(step):
        return step.gain + liking * step.length + 0.01 * step.random


@pytest.mark.parametrize(("liking", "metres"), [(-0.2, 19.8), (0.2, 19.8 * math.sqrt(2))])
def test_people_follow_it(liking, metres):
    register_zigzag(liking)
    assert run(corridor("zigzag")).evacuation_time == pytest.approx(metres, rel=0.02)


def test_workers_get_it_and_a_changed_rule_is_another_input():
    register_zigzag(0.2)
    scenario = be.load(corridor("zigzag"))
    here, there = (be.run_many(scenario, runs=6, jobs=jobs).summary() for jobs in (1, 2))
    assert here == there
    register_zigzag(0.3)
    assert be.load(corridor("zigzag")).input_sha256 != scenario.input_sha256


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda step: step.gain / step.length, "gave NaN or failed, in 0/hall"),
        (lambda step: (1.0, 2.0)[step.neighbours + 5], "gave NaN or failed"),
        (lambda step: step.gian, "cannot be compiled: .*gian.*the step's gain, length"),
        (lambda step: "north", "cannot be compiled"),
    ],
)
def test_a_faulty_rule_is_named(function, message):
    be.movement_rule("faulty")(function)
    with pytest.raises(be.InputError, match=f"'faulty' {message}"):
        run(corridor("faulty"))


def test_it_cannot_take_a_built_in_name():
    with pytest.raises(be.InputError, match="cannot name a rule"):
        be.movement_rule("visual-field")
