"""What is known of a species before its lengths are looked at."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NotRequired, TypedDict

from assessment.messages import Message, MessageJson, as_message

__all__ = ["PRIOR_NAMES", "Prior", "PriorJson", "published_priors"]

PRIOR_NAMES = ("linf_cm", "phi_prime", "maturity_over_linf", "m_over_predicted", "selection_factor")
"""``m_over_predicted`` is M over the empirical formula's; the factor is in cm per mm of mesh."""


class PriorJson(TypedDict):
    value: float
    sd: float
    source: str
    source_wording: NotRequired[MessageJson]


@dataclass(frozen=True, slots=True)
class Prior:
    """What is expected of a quantity before the lengths are looked at, and how surely.

    Attributes:
        value: The median, in the unit of the quantity.
        sd: The standard deviation of its natural logarithm. For ``phi_prime``, which is a logarithm
            already, it is the standard deviation of the value itself.
        source: Where the knowledge comes from, such as a citation. Warnings quote it.
    """

    value: float
    sd: float
    source: str

    def __post_init__(self) -> None:
        if not (0 < self.value < math.inf and 0 < self.sd < math.inf):
            raise ValueError("A prior needs a value and an sd above 0.")

    def to_json(self) -> PriorJson:
        return {
            "value": self.value,
            "sd": self.sd,
            "source": as_message(self.source).english,
            "source_wording": as_message(self.source).to_json(),
        }

    @classmethod
    def from_json(cls, stored: PriorJson) -> Prior:
        """The prior that was ``stored``, by this release or an earlier one."""
        source = Message.from_stored(stored["source"], stored.get("source_wording"))
        return cls(stored["value"], stored["sd"], source)


_PET = "Pet (1995), Tissawewa"
_NILE = "11 Sri Lankan stocks: Bandara et al. (2020), Athukorala and Amarasinghe (2010)"
_MOZAMBIQUE = "3 Sri Lankan stocks: Pet (1995), Athukorala and Amarasinghe (2010)"
_UDAWALAWE = "Athukorala and Amarasinghe (2010), Udawalawe"
_EGYPT = "Mehanna (2004), Egypt"
# The medians are the studies' own. The spreads are wider than theirs, to reach other waters.
_PUBLISHED = {
    "TLN": {
        "linf_cm": Prior(47.8, 0.15, _NILE),
        "phi_prime": Prior(2.88, 0.22, _NILE),
        "selection_factor": Prior(0.253, 0.1, "Pet (1995), Bandara et al. (2020)"),
    },
    "TLM": {
        "linf_cm": Prior(29.7, 0.18, _MOZAMBIQUE),
        "phi_prime": Prior(2.74, 0.2, _MOZAMBIQUE),
        "selection_factor": Prior(0.273, 0.1, _PET),
    },
    "LBM": {"linf_cm": Prior(41.7, 0.2, _UDAWALAWE), "phi_prime": Prior(2.96, 0.25, _UDAWALAWE)},
    "OEA": {"linf_cm": Prior(27.15, 0.25, _EGYPT), "phi_prime": Prior(2.62, 0.3, _EGYPT)},
    "TLZ": {"linf_cm": Prior(33.5, 0.25, _EGYPT), "phi_prime": Prior(2.74, 0.3, _EGYPT)},
    "PUS": {"selection_factor": Prior(0.376, 0.1, _PET)},
    "ABL": {"selection_factor": Prior(0.4, 0.1, _PET)},
    "GOU": {"selection_factor": Prior(0.55, 0.1, _PET)},
}


def published_priors(species_code: str) -> dict[str, Prior]:
    """The published priors of a species, by ``PRIOR_NAMES``. Most species have none.

    Args:
        species_code: The FAO ASFIS code, such as "TLN" for Nile tilapia.
    """
    return dict(_PUBLISHED.get(species_code, {}))
