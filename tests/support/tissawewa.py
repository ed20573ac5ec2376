"""Mozambique tilapia in Tissawewa, from Table 6.2 and the text of Pet (1995), chapter 6."""

import numpy as np

from assessment.selectivity import GillnetCurve
from assessment.simulation import Fleet, Group, Habitat, Simulator

FEMALE_F, MALE_F = 7.0, 5.7
SEXES = [
    Group(
        linf_cm=26,
        k=0.75,
        m=1.9,
        weight_a=0.01877,
        weight_b=2.986,
        mature=13,
        catchability=FEMALE_F,
    ),
    Group(linf_cm=30, k=0.65, m=1.7, weight_a=0.01942, weight_b=2.971, catchability=MALE_F),
]
# The thesis draws its pulses around May and November, and prints no figures for them.
PULSES = (0, 0, 0, 1, 2, 1, 0, 0, 0, 1, 2, 1)
ZONES = {"D": 46, "C": 73, "AB": 59}
CURVE = GillnetCurve(0.246, 0.073)


def gillnets(meshes_mm, ratios=(1,), effort=1.0, zone=None):
    """Pet holds the peak of F, whatever the mix."""

    def summed(lengths_cm):
        return np.array(ratios) @ CURVE.probability(lengths_cm, np.array(meshes_mm)[:, None])

    peak = summed(np.linspace(0, 35, 3501)).max()
    return Fleet(lambda lengths_cm: effort * summed(lengths_cm) / peak, zone)


TODAY = [gillnets((64, 70, 76), (4, 4, 1))]


def tissawewa(groups=SEXES):
    """Scaled so that 65,000 fish are 13 to 14 cm long on average."""
    options = {"recruitment": PULSES, "habitat": Habitat(tuple(ZONES.values()))}
    one = Simulator(groups, **options).steady(TODAY)
    return Simulator(groups, recruits_per_year=65_000 / (one.fish(13) - one.fish(14))[0], **options)
