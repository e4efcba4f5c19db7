"""Age, sex, height and strength, and the standing in a conflict that follows from them."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from building_evac.building.grid import Mask
from building_evac.building.shapes import Floats
from building_evac.people.distributions import draw
from building_evac.people.population import Population, Stream, generator
from building_evac.people.profiles import PROFILES
from building_evac.scenario.quantities import AGES, HEIGHTS, STRENGTHS

# Our assumptions for those whose height the file does not give, in m.
_MEN, _WOMEN, _HEIGHT_SPREAD, _NEWBORN = 1.75, 1.62, 0.07, 0.7
_GROWN_UP = 18  # years

# Fang and Yu, equations 6 to 8: the factor for each band of height, and where the bands begin.
_HEIGHT_FACTORS = np.array([0.7, 0.75, 0.8, 0.85, 1.0])
_MENS_BANDS, _WOMENS_BANDS = (1.6, 1.7, 1.75, 1.8), (1.5, 1.6, 1.65, 1.7)  # m
_WOMENS_FACTOR = 0.9
_OLDEST = 70  # years


class Traits(NamedTuple):
    age: Floats
    female: Mask
    height: Floats
    carrying_child: Mask
    strength: Floats

    @property
    def competitiveness(self) -> Floats:
        """After Jiang and Liu. The age part rises to 1 at 18, and falls after."""
        by_age = np.minimum(self.age, _GROWN_UP) / np.maximum(self.age, _GROWN_UP)
        return np.asarray(by_age + np.where(self.female, 0.7, 1.0) - 0.3 * self.carrying_child)

    @property
    def condition(self) -> Floats:
        """Fang and Yu's B. Times strength, it is their competence."""
        bands = [np.digitize(self.height, each) for each in (_WOMENS_BANDS, _MENS_BANDS)]
        by_height = _HEIGHT_FACTORS[np.where(self.female, *bands)]
        by_age = np.sin(np.pi * (_OLDEST - np.minimum(self.age, _OLDEST)) / _OLDEST)
        return np.asarray(by_height * np.where(self.female, _WOMENS_FACTOR, 1.0) * by_age)


def draw_traits(population: Population, seed: int) -> Traits:
    """Return everyone's traits for this seed."""
    age, height, strength = np.empty((3, len(population)))
    female, carrying = np.empty((2, len(population)), bool)
    profiles = [PROFILES[name] for name in population.profile]
    usual = np.array([(*each.ages, each.female) for each in profiles]).reshape(-1, 3)
    for index, group in enumerate(population.groups):
        spec, members = group.spec, population.group == index
        youngest, oldest, women = usual[members].T
        quantiles = generator(seed, Stream.TRAITS, group).random((5, group.count))
        age[members] = youngest + quantiles[0] * (oldest - youngest)
        if spec.age:
            age[members] = draw(spec.age, quantiles[0], low=AGES[0], high=AGES[1])
        female[members] = quantiles[1] < (women if spec.female is None else spec.female)
        height[members] = _usual_height(age[members], female[members], quantiles[2])
        if spec.height:
            height[members] = draw(spec.height, quantiles[2], low=HEIGHTS[0], high=HEIGHTS[1])
        carrying[members] = quantiles[3] < spec.carrying_child
        strength[members] = draw(spec.strength, quantiles[4], low=STRENGTHS[0], high=STRENGTHS[1])
    return Traits(age, female, height, carrying, strength.clip(STRENGTHS[0]))


def _usual_height(age: Floats, female: Mask, quantiles: Floats) -> Floats:
    grown = np.where(female, _WOMEN, _MEN) + _HEIGHT_SPREAD * ndtri(quantiles.clip(0.001, 0.999))
    return np.asarray(_NEWBORN + (grown - _NEWBORN) * np.minimum(age / _GROWN_UP, 1))
