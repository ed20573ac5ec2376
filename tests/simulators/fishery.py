"""Simulated reservoir tilapia fisheries whose truth is known, to judge assessments against.

It shares no code with the product, and on purpose breaks the assumptions of the gear-aware fit
by amounts drawn from the seed. The population is half-monthly cohorts split into growth groups.
Every cohort alive on a sampling day is followed from birth, so there is no start to forget.
"""

import datetime
import math
from dataclasses import asdict, dataclass, fields

import numpy as np

STEPS_A_YEAR = 24
FIRST_YEAR = 2023
SAMPLING_DAYS = (8, 23)  # the middle of each half-month step
CRAFT = 200
MESHES_MM = (76, 84, 89, 102, 114)
USUAL_MESH_SHARES = np.array([0.26, 0.35, 0.18, 0.14, 0.07])  # those of known-stocks
GROWTH_GROUPS = 63  # fewer leave a comb in the lengths of old fish
MAX_AGE_YEARS = 20
MAX_F_PER_YEAR = 4.0
CELL_CM = 0.1
LENGTHS_CM = (np.arange(800) + 0.5) * CELL_CM


@dataclass(frozen=True)
class Fishery:
    """What an office would have on record, and the truth behind it."""

    rows: list  # (date, length_cm to the half centimetre below, count, trip, mesh_mm or None)
    nets: list  # (trip, date, mesh_mm, pieces), one for each mesh set; a seine is (.., None, 1)
    catch_kg: dict  # by trip, 0.0 for an empty one
    temperature_c: float
    maturity_cm: float  # the office's figure; the true one is traits["l50_cm"]
    weight_a: float  # grams = weight_a × cm ** weight_b
    weight_b: float
    linf_cm: float  # mean among recruits
    k: float  # a year; median among recruits
    m: float  # a year, at the true length at maturity
    f_peak: float  # a year, at the length that the whole fleet selects best
    spr: float
    traits: dict


@dataclass(frozen=True)
class Stock:
    """Everything drawn for a seed. The defaults are the textbook case, which has closed forms."""

    linf_cm: float
    k: float
    m: float
    l50_cm: float
    target_spr: float
    temperature_c: float = 28.0
    weight_a: float = 0.019
    weight_b: float = 3.0
    l95_over_l50: float = 1.15
    linf_cv: float = 0.0
    k_log_sd: float = 0.0
    growth_amplitude: float = 0.0
    fastest_growth_year_fraction: float = 0.0
    m_exponent: float = 0.0
    recruitment: str = "weakly seasonal"
    pulses: tuple = ()  # (peak as a fraction of the year, SD in years, share of the recruits)
    recruitment_log_sd: float = 0.0
    timing_sd_years: float = 0.0
    selection: str = "normal"
    selection_cm_per_mm: float = 0.25
    selection_spread: float = 0.1
    selection_skew: float = 1.0  # SD above the mode over SD below it
    tangling: float = 0.0
    seine_l50_cm: float = 18.0
    seine_l95_over_l50: float = 1.2
    luck_log_sd: float = 0.0
    alike_log_sd: float = 0.0
    measuring_sd_cm: float = 0.0


def simulate(seed, *, gear="gillnet", months=24, fish=5000, mixed_nets=False) -> Fishery:
    """A fishery with exactly `fish` fish measured. A seed has one biology whatever the gear."""
    return sample(
        draw_stock(seed), seed, gear=gear, months=months, fish=fish, mixed_nets=mixed_nets
    )


def draw_stock(seed) -> Stock:
    rng = np.random.default_rng([seed, 0])
    between = rng.uniform

    def sometimes(chance, low, high):
        return between(low, high) if rng.random() < chance else 0.0

    k = 0.0
    while not 0.22 <= k <= 0.95:  # through φ′, as large tilapias grow slowly
        linf_cm = between(30, 52)
        k = 10 ** between(2.7, 3.12) / linf_cm**2
    temperature_c = round(between(26.5, 29.5), 1)
    pauly_m = 10**-0.0066 * linf_cm**-0.279 * k**0.6543 * temperature_c**0.4634

    recruitment = ("one pulse", "two pulses", "weakly seasonal")[rng.integers(3)]
    peak, pulsed, first = between(0, 1), between(0.7, 0.95), between(0.5, 0.75)
    pulses = {
        "one pulse": ((peak, between(0.06, 0.13), pulsed),),
        "two pulses": (
            (peak, between(0.05, 0.09), pulsed * first),
            ((peak + between(0.4, 0.6)) % 1, between(0.05, 0.09), pulsed * (1 - first)),
        ),
        "weakly seasonal": ((peak, between(0.15, 0.22), between(0.2, 0.45)),),
    }[recruitment]

    selection = ("normal", "lognormal", "skewed", "tangling")[rng.integers(4)]
    weight_b = between(2.75, 3.1)
    l50_cm = linf_cm * between(0.48, 0.66)
    return Stock(
        linf_cm=linf_cm,
        k=k,
        m=pauly_m * rng.lognormal(0, 0.18),
        l50_cm=l50_cm,
        target_spr=between(0.08, 0.8),
        temperature_c=temperature_c,
        # a and b trade off, so that a 20 cm fish stays near 145 g
        weight_a=between(130, 160) / 20**weight_b,
        weight_b=weight_b,
        l95_over_l50=between(1.1, 1.25),
        linf_cv=between(0.05, 0.13),
        k_log_sd=sometimes(0.4, 0.05, 0.15),
        growth_amplitude=sometimes(0.35, 0.1, 0.4),
        fastest_growth_year_fraction=between(0, 1),
        m_exponent=sometimes(0.35, 0.3, 0.9),
        recruitment=recruitment,
        pulses=pulses,
        recruitment_log_sd=between(0, 0.4),
        timing_sd_years=between(0, 1) / 12,
        selection=selection,
        selection_cm_per_mm=between(0.23, 0.28),
        selection_spread=between(0.08, 0.14),
        selection_skew=between(1.3, 1.8) if selection == "skewed" else 1.0,
        tangling=between(0.02, 0.08) if selection == "tangling" else 0.0,
        seine_l50_cm=l50_cm * between(0.65, 1.05),
        seine_l95_over_l50=between(1.12, 1.35),
        luck_log_sd=between(0.3, 0.6),
        alike_log_sd=between(0.2, 0.6),
        measuring_sd_cm=between(0.1, 0.4),
    )


def sample(stock, seed, *, gear="gillnet", months=24, fish=5000, mixed_nets=False) -> Fishery:
    """Fish a given stock down to its target SPR, or as near as MAX_F_PER_YEAR allows."""
    if gear not in ("gillnet", "seine"):
        raise ValueError(f"gear must be 'gillnet' or 'seine', not {gear!r}")
    if months < 1 or fish < 0:
        raise ValueError("months must be at least 1, and fish at least 0")
    # Separate streams, so that changing the survey leaves the stock's history alone.
    fleet_rng, recruit_rng, trip_rng, office_rng = (
        np.random.default_rng([seed, stream]) for stream in range(1, 5)
    )
    if gear == "seine":
        meshes_mm = (None,)
        curves = _logistic(stock.seine_l50_cm, stock.seine_l95_over_l50)[None]
        pieces = np.ones((CRAFT, 1), dtype=int)
    else:
        meshes_mm = MESHES_MM
        curves = np.array([_gillnet(stock, mesh_mm) for mesh_mm in MESHES_MM])
        pieces = _outfits(fleet_rng, mixed_nets)
    # F follows the whole fleet's nets, of which the interviews see only a sample.
    fleet_curve = pieces.sum(axis=0) @ curves
    cells, unfished, exposure_years = _life_table(stock, fleet_curve / fleet_curve.max())
    f_peak, spr = _fishing_level(stock, cells, unfished, exposure_years)
    survivors = unfished * np.exp(-f_peak * exposure_years)
    abundance = _abundance(stock, cells, survivors, 2 * months, recruit_rng)
    rows, nets, catch_kg = _survey(stock, abundance, curves, pieces, meshes_mm, fish, trip_rng)

    traits = asdict(stock) | {
        "gear": gear,
        "growth": "seasonal" if stock.growth_amplitude else "steady",
        "growth_spread": "linf and k" if stock.k_log_sd else "linf",
        "mortality": "falling with length" if stock.m_exponent else "constant",
        "selection": "logistic" if gear == "seine" else stock.selection,
        "mesh_shares": dict(zip(meshes_mm, (pieces.sum(0) / pieces.sum()).tolist(), strict=True)),
    }
    return Fishery(
        rows=rows,
        nets=nets,
        catch_kg=catch_kg,
        temperature_c=stock.temperature_c,
        maturity_cm=round(stock.l50_cm * office_rng.lognormal(0, 0.05), 1),
        weight_a=stock.weight_a,
        weight_b=stock.weight_b,
        linf_cm=stock.linf_cm,
        k=stock.k,
        m=stock.m,
        f_peak=f_peak,
        spr=spr,
        traits=traits,
    )


def after_change(traits, f_peak, min_mesh_mm=None, effort=1.0):
    """The true SPR, and the settled catch over today's, with finer nets swapped for that mesh."""
    stock = Stock(**{field.name: traits[field.name] for field in fields(Stock)})

    def curve(least_mm):
        if traits["gear"] == "seine":
            return _logistic(stock.seine_l50_cm, stock.seine_l95_over_l50)
        shares = traits["mesh_shares"].items()
        return sum(share * _gillnet(stock, max(mesh_mm, least_mm)) for mesh_mm, share in shares)

    def settled(f_by_cell):
        cells, unfished, exposure = _life_table(stock, f_by_cell)
        unfished = unfished * _births(stock, len(cells))[:, None, None]
        alive, weights = unfished * np.exp(-exposure), LENGTHS_CM**stock.weight_b
        mature = (_logistic(stock.l50_cm, stock.l95_over_l50) * weights)[cells]
        spr = (alive * mature).sum() / (unfished * mature).sum()
        return float(spr), float((alive * (f_by_cell * weights)[cells]).sum())

    catchability = f_peak / curve(0).max()
    spr, catch = settled(effort * catchability * curve(min_mesh_mm or 0))
    return spr, catch / settled(catchability * curve(0))[1]


def _logistic(l50_cm, l95_over_l50):
    # The tanh form cannot overflow on a knife edge.
    return 0.5 + 0.5 * np.tanh(math.log(19) / 2 * (LENGTHS_CM / l50_cm - 1) / (l95_over_l50 - 1))


def _gillnet(stock, mesh_mm):
    mode_cm = stock.selection_cm_per_mm * mesh_mm
    relative = LENGTHS_CM / mode_cm
    distance = np.log(relative) if stock.selection == "lognormal" else relative - 1
    # A skew moves width from the left side to the right, and keeps the total.
    left_sd = 2 * stock.selection_spread / (1 + stock.selection_skew)
    sd = np.where(distance < 0, left_sd, left_sd * stock.selection_skew)
    gilled = np.exp(-0.5 * (distance / sd) ** 2)
    # Fish too large to enter a mesh can still snag on their spines.
    return gilled + (1 - gilled) * stock.tangling * _logistic(0.9 * mode_cm, 1.15)


def _outfits(rng, mixed_nets):
    """Net pieces by craft and mesh."""
    shares = rng.dirichlet(15 * USUAL_MESH_SHARES)
    # An exponential race ranks each craft's meshes: a weighted draw without replacement.
    rank = (rng.exponential(size=(CRAFT, len(shares))) / shares).argsort(1).argsort(1)
    if mixed_nets:
        return (rank < rng.integers(2, 4, (CRAFT, 1))) * rng.integers(2, 7, rank.shape)
    return (rank == 0) * rng.integers(6, 15, rank.shape)


def _life_table(stock, selection):
    """Length cell, unfished survivors, and years of full selection lived through.

    Each is indexed by (season of birth, age step, growth group) and taken at mid-step. Season of
    birth matters only when growth is seasonal; otherwise that axis has one entry.
    """
    linf_z = np.linspace(-3, 3, GROWTH_GROUPS)
    share = np.exp(-0.5 * linf_z**2)
    # Neighbours in L∞ take turns at three K values of unit variance: no third axis is needed.
    k_z = (np.arange(GROWTH_GROUPS) % 3 - 1) * math.sqrt(1.5)
    m_by_cell = stock.m * (np.maximum(LENGTHS_CM, 3) / stock.l50_cm) ** -stock.m_exponent
    years = min(MAX_AGE_YEARS, math.ceil(10 / np.interp(stock.linf_cm, LENGTHS_CM, m_by_cell)))
    age_years = (np.arange(years * STEPS_A_YEAR) + 0.5) / STEPS_A_YEAR

    seasons = STEPS_A_YEAR if stock.growth_amplitude else 1
    born = np.arange(seasons)[:, None] / STEPS_A_YEAR - stock.fastest_growth_year_fraction
    swing = np.sin(2 * np.pi * (born + age_years)) - np.sin(2 * np.pi * born)
    growing_years = age_years + stock.growth_amplitude / (2 * np.pi) * swing
    k = stock.k * np.exp(stock.k_log_sd * k_z)
    linf_cm = stock.linf_cm * (1 + stock.linf_cv * linf_z)
    cells = (linf_cm / CELL_CM * (1 - np.exp(-k * growing_years[..., None]))).astype(np.intp)

    def since_birth(rate_by_cell):
        per_step = (rate_by_cell / STEPS_A_YEAR)[cells]
        return per_step.cumsum(axis=1) - per_step / 2

    return cells, share / share.sum() * np.exp(-since_birth(m_by_cell)), since_birth(selection)


def _pulse(time_years, peak_years, sd_years):
    return np.exp(-0.5 * ((time_years - peak_years) / sd_years) ** 2) / (
        sd_years * math.sqrt(2 * math.pi)
    )


def _steady_share(stock):
    return 1 - sum(share for _, _, share in stock.pulses)


def _births(stock, seasons):
    season = np.arange(seasons) / STEPS_A_YEAR
    births = np.full(seasons, _steady_share(stock), dtype=float)
    for peak, sd_years, share in stock.pulses:
        mean_sd_years = math.hypot(sd_years, stock.timing_sd_years)
        births += share * sum(_pulse(season, peak + lap, mean_sd_years) for lap in (-1, 0, 1))
    return births


def _fishing_level(stock, cells, unfished, exposure_years):
    """Peak F and the equilibrium SPR under it. The sexes are alike, so the sex ratio cancels."""
    mature_weight = _logistic(stock.l50_cm, stock.l95_over_l50) * LENGTHS_CM**stock.weight_b
    births = _births(stock, len(cells))
    spawners = (births[:, None, None] * unfished * mature_weight[cells]).ravel()
    spawners /= spawners.sum()
    exposure_years = exposure_years.ravel()

    # log SPR is convex in F, so Newton's steps from zero climb to the root and never overshoot.
    f_peak, left = 0.0, spawners
    while (spr := float(left.sum())) > stock.target_spr * 1.001 and f_peak < MAX_F_PER_YEAR:
        step = math.log(spr / stock.target_spr) * spr / float((left * exposure_years).sum())
        f_peak = min(f_peak + step, MAX_F_PER_YEAR)
        left = spawners * np.exp(-f_peak * exposure_years)
    return f_peak, spr


def _abundance(stock, cells, survivors, days, rng):
    """Relative numbers by sampling day and length cell."""
    seasons, ages, _ = cells.shape
    past_steps = MAX_AGE_YEARS * STEPS_A_YEAR
    time_years = np.arange(-past_steps, days) / STEPS_A_YEAR
    # Spawning years turn half a year from the main pulse, so that none is cut in two.
    turn = stock.pulses[0][0] - 0.5 if stock.pulses else 0.0
    recruits = np.zeros_like(time_years)
    for year in range(-MAX_AGE_YEARS - 1, days // STEPS_A_YEAR + 2):
        start = year + turn
        rate = _steady_share(stock) * (np.floor(time_years - turn) == year)
        for peak, sd_years, share in stock.pulses:
            peak_years = start + (peak - turn) % 1 + rng.normal(0, stock.timing_sd_years)
            rate = rate + share * _pulse(time_years, peak_years, sd_years)
        recruits += rng.lognormal(0, stock.recruitment_log_sd) * rate

    age = np.arange(ages)
    abundance = np.empty((days, len(LENGTHS_CM)))
    for day in range(days):
        born = day - age
        alive = survivors[born % seasons, age] * recruits[past_steps + born, None]
        abundance[day] = np.bincount(
            cells[born % seasons, age].ravel(), alive.ravel(), len(LENGTHS_CM)
        )
    return abundance


def _survey(stock, abundance, curves, pieces, meshes_mm, fish, rng):
    """Interview about ten trips a day and measure all of their fish."""
    trips_by_day = rng.integers(8, 13, len(abundance))
    trip_day = np.repeat(np.arange(len(abundance)), trips_by_day)
    trips = len(trip_day)
    trip_pieces = pieces[rng.integers(CRAFT, size=trips)]
    # A trip meets shoals of some sizes and misses others. This wave has the same distribution
    # at every length, so it makes a trip's fish alike without biasing the pooled lengths.
    angle = 2 * np.pi * LENGTHS_CM / (0.5 * stock.linf_cm)
    a, b = rng.normal(0, stock.alike_log_sd, (2, trips, 1))
    shoals = np.exp(a * np.cos(angle) + b * np.sin(angle))
    luck = rng.lognormal(0, stock.luck_log_sd, (trips, 1))
    expected = (abundance[trip_day] * (trip_pieces @ curves) * luck * shoals).ravel()
    caught = rng.choice(expected.size, fish, p=expected / expected.sum())
    trip, cell = np.divmod(caught, len(LENGTHS_CM))

    true_cm = (cell + rng.random(fish)) * CELL_CM
    kg = np.bincount(trip, stock.weight_a * true_cm**stock.weight_b / 1000, trips)
    read_cm = true_cm + rng.normal(0, stock.measuring_sd_cm, fish)
    half_cm = np.maximum(np.floor(2 * read_cm), 1).astype(int)

    dates, labels, nets, only_mesh_mm = [], [], [], []
    for day, count in enumerate(trips_by_day.tolist()):
        year, month = divmod(day // 2, 12)
        date = datetime.date(FIRST_YEAR + year, month + 1, SAMPLING_DAYS[day % 2])
        dates += [date] * count
        labels += [f"{date}-{number}" for number in range(count)]
    for label, date, outfit in zip(labels, dates, trip_pieces.tolist(), strict=True):
        used = [(mesh_mm, n) for mesh_mm, n in zip(meshes_mm, outfit, strict=True) if n]
        nets += [(label, date, mesh_mm, n) for mesh_mm, n in used]
        only_mesh_mm.append(used[0][0] if len(used) == 1 else None)
    classes, counts = np.unique(np.column_stack([trip, half_cm]), axis=0, return_counts=True)
    rows = [
        (dates[i], halves / 2, count, labels[i], only_mesh_mm[i])
        for (i, halves), count in zip(classes.tolist(), counts.tolist(), strict=True)
    ]
    return rows, nets, {label: float(w) for label, w in zip(labels, kg.round(3), strict=True)}
