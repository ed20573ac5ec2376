"""Length-frequency tables that the tests of several methods use."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from assessment.lengths import LengthFrequency, LengthWeight
from tests.support import shared

DAY = date(2023, 1, 10)
JAN, FEB = date(2023, 1, 10), date(2023, 2, 10)
CUBE = LengthWeight(0.02, 3)


@st.composite
def awkward_tables(draw):
    """Tables with empty months, one sample or one class, that may start at length zero."""
    shape = draw(st.tuples(st.integers(1, 12), st.integers(1, 4)))
    counts = draw(arrays(float, shape, elements=st.sampled_from([0, 0, 0.3, 1, 45, 1e6])))
    dates = tuple(JAN + timedelta(draw(st.integers(0, 800))) for _ in range(shape[1]))
    first_cm, width_cm = draw(st.sampled_from([(0, 1), (0.25, 0.5), (10.5, 1), (12, 4), (90, 2)]))
    return LengthFrequency(first_cm, width_cm, dates, counts)


@st.composite
def awkward_lengths(draw):
    """Tables with empty months, one sample or none, one class or none, and raised counts."""
    shape = draw(st.integers(0, 14)), draw(st.integers(0, 4))
    cells = st.sampled_from([0, 0.01, 1, 10, 1e7]) | st.integers(0, 300)
    dates = tuple(date(2023, 1 + 3 * sample, 1) for sample in range(shape[1]))
    width_cm = draw(st.sampled_from([0.3, 1.0, 5.0]))
    first_mid_cm = draw(st.sampled_from([0.15, 10.5]))
    return LengthFrequency(
        first_mid_cm, width_cm, dates, draw(arrays(float, shape, elements=cells))
    )


def peer_table(name):
    table = pd.read_csv(shared(f"peer/{name}.csv"), index_col=0)
    dates = tuple(DAY if c == "count" else date.fromisoformat(c) for c in table.columns)
    return LengthFrequency(table.index[0], 1.0, dates, table.to_numpy())


def one_sample(counts, first_mid_cm=10.5, width_cm=1.0):
    return LengthFrequency(first_mid_cm, width_cm, (DAY,), np.array(counts)[:, None])
