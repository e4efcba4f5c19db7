"""A user's own SimPy processes."""

import pytest
from plans import hall, tower

import building_evac as be


def test_a_process_reads_who_is_where_at_its_own_time():
    simulation = be.Simulation(be.load(hall([{"at": [2, 1], "speed": 1}], size=(30, 2))))
    seen = []

    def look():
        yield simulation.env.timeout(10)
        seen.append((simulation.env.now, simulation.positions("0/hall")[0], simulation.occupancy()))

    simulation.env.process(look())
    simulation.run()
    ((time, position, occupancy),) = seen
    assert (time, position.level, occupancy) == (10, 0, {"0/hall": 1})
    assert position.x == pytest.approx(12, abs=0.5)


def test_a_process_hears_of_every_transfer_when_it_happens():
    simulation = be.Simulation(be.load(tower(count=80)))
    heard = []

    def listen():
        while True:
            transfer = yield simulation.transfer(from_zone="1/office", to_zone="1/A")
            assert simulation.env.now == pytest.approx(transfer.time)
            heard.append((transfer.time, transfer.person, transfer.door))

    simulation.env.process(listen())
    table = simulation.run().table("crossings")
    rows = zip(table["time"], table["person"], table["door"], strict=True)
    assert heard == [row for row in rows if row[2] == "1/door"]
    assert len(heard) == 80


def test_a_process_closes_and_opens_a_door():
    simulation = be.Simulation(be.load(hall()))

    def warden():
        simulation.close_door("0/out")
        yield simulation.env.timeout(100)
        simulation.open_door("0/out")

    simulation.env.process(warden())
    result = simulation.run()
    assert result.evacuated == 20
    assert result.exits["0/out"]["first"] >= 100


def test_a_process_that_never_ends_does_not_keep_the_run_going():
    simulation = be.Simulation(be.load(hall()))

    def tick():
        while True:
            yield simulation.env.timeout(1)

    simulation.env.process(tick())
    result = simulation.run()
    assert result.end_time == result.evacuation_time


def test_wrong_names_are_refused_with_a_suggestion():
    simulation = be.Simulation(be.load(hall()))
    with pytest.raises(be.InputError, match="Did you mean '0/out'"):
        simulation.close_door("out")
    with pytest.raises(be.InputError, match="Did you mean '0/hall'"):
        simulation.transfer(to_zone="0/hal")
