"""The report's section on the methods that were used, with their references."""

from __future__ import annotations

from cedrs.reports.document import Document

_PET = (
    "Pet, J.S. (1995). On the management of a tropical reservoir fishery. Doctoral thesis, "
    "Wageningen Agricultural University."
)
_BANDARA = (
    "Bandara, K.V.S.N., Kumara, P.A.D.A. and Amarasinghe, U.S. (2020). Population dynamics of Nile "
    "tilapia, Oreochromis niloticus, in some irrigation reservoirs of Sri Lanka. Asian Fisheries "
    "Science 33. doi:10.33997/j.afs.2020.33.2.010."
)
_CLASSIC_REFERENCES = (
    "Athukorala, D.A. and Amarasinghe, U.S. (2010). Population dynamics of commercially important "
    "fish species in two reservoirs of the Walawe river basin, Sri Lanka. Asian Fisheries Science "
    "23: 71–90.",
    "Jones, R. (1984). Assessing the effects of changes in exploitation pattern using length "
    "composition data. FAO Fisheries Technical Paper 256.",
    "Pauly, D. (1980). On the interrelationships between natural mortality, growth parameters and "
    "mean environmental temperature in 175 fish stocks. Journal du Conseil 39: 175–192.",
    "Pauly, D. (1984). Fish population dynamics in tropical waters. ICLARM Studies and Reviews 8.",
    "Pauly, D. and Soriano, M.L. (1986). Some practical extensions to Beverton and Holt's relative "
    "yield-per-recruit model. The First Asian Fisheries Forum: 491–496.",
    _BANDARA,
    _PET,
)
_METHODS = {
    "catch": (
        "Catch and effort",
        "A month's catch at each landing site is trips per day × catch per trip "
        "× fishing days (Pet 1995). Effort is counted, never taken from the boat register. The "
        "limits treat days and trips as two stages of sampling. They cover sampling error, and not "
        "landings that bypass the sites.",
        (_PET,),
    ),
    "status": (
        "Status",
        "The status rests on the spawning potential ratio (SPR): the spawning that a young fish "
        "can expect over its life, as a share of the same without fishing. A stock is "
        "overexploited below its limit, healthy from its target up, and fully exploited between "
        "them. No verdict is given if the 95% limits pass both. SPR comes from a fit to the "
        "monthly lengths and each mesh's catch, which allows for the large fish that gillnets let "
        "through. Where the lengths say little, prior knowledge of the species decides, and the "
        "table says so. The fit assumes that fishing has been steady for some years.",
        (),
    ),
    "classic": (
        "The classic chain",
        "Growth is fitted by ELEFAN and total mortality by the length-converted "
        "catch curve (Pauly 1984). Natural mortality follows Pauly (1980) if the temperature is "
        "known, cohort analysis Jones (1984), and yield per recruit Pauly and Soriano (1986). "
        "Athukorala and Amarasinghe (2010), Bandara et al. (2020) and Pet (1995) apply such "
        "methods to Sri Lankan reservoirs.",
        _CLASSIC_REFERENCES,
    ),
    "advice": (
        "Advice and scenarios",
        "Pet's (1995) simulator follows the fish through their lengths "
        "under each change, and its limits come from those of the fit. One change is chosen for "
        "all stocks, since the same nets catch them all, and a wider mesh comes before a cut in "
        "effort. Recruitment is held constant, everybody complies from 1 January, and species do "
        "not affect each other. Bandara's mesh follows Bandara et al. (2020).",
        (_BANDARA, _PET),
    ),
}


def methods_and_references(document: Document, *used: str) -> None:
    """Only those that were ``used``, of catch, status, classic and advice."""
    document.section("Methods and references")
    for name in used:
        heading, words, _references = _METHODS[name]
        document.minor_heading(heading)
        document.text(words, style="small")
    if references := sorted({one for name in used for one in _METHODS[name][2]}):
        document.minor_heading("References")
    for reference in references:
        document.text(reference, style="reference")
