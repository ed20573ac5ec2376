"""Exchange tables small enough to work by hand, and the estimate that they give."""

from tests.support import codes
from tests.support.commands import run_json, scope

SMALL = {
    "reservoirs": "reservoir,district,area_ha\nTissawewa,Hambantota,200",
    "fishing_days": "reservoir,month,fishing_days\nTissawewa,2024-03,20",
    "landing_days": """reservoir,site,date,trips_landed
        Tissawewa,Dam,2024-03-01,10
        Tissawewa,Dam,2024-03-15,5""",
    "trips": """trip_id,reservoir,site,date,gear
        a,Tissawewa,Dam,2024-03-01,gillnet
        b,Tissawewa,Dam,2024-03-01,gillnet
        c,Tissawewa,Dam,2024-03-15,cast net
        d,Tissawewa,Dam,2024-03-15,""",
    "catches": "trip_id,species,weight_kg\na,TLM,2.5\na,FSS,3.5\nc,TLM,8\nd,TLM,12",
    "lengths": "trip_id,species,length_cm,count\na,TLM,15.5,2\na,TLM,17,\na,TLM,17,",
}
"""By hand: days of 30 and 50 kg over 20 fishing days make 800 kg."""

FURTHER = {
    "reservoirs": "reservoir,district,rest_days_per_month,simulated\nTissawewa,,4,yes",
    "species_names": "species,name,language\nTLM,Japan korali,English",
    "species_priors": "species,quantity,value,sd,source\nFSS,linf_cm,60,0.2,A study",
    "meshes_on_sale": "mesh_mm\n95",
    "stocks": "reservoir,species,lengths_at_age_cm,pool_years\nTissawewa,TLM,12 19.5 24,",
    "level_areas": "reservoir,level_m,area_ha,volume_mcm\nTissawewa,2,150,\nTissawewa,3,200,4",
    "past_totals": "reservoir,month,catch_kg,species\n"
    "Tissawewa,1990-01,900,\nTissawewa,1990-01,7,TLM",
    "experimental_nets": "panel_id,reservoir,date,zone,time_of_day,mesh_mm,panel_length_m,hours\n"
    "p,Tissawewa,2024-03-20,inshore,Night,25,15,12",
    "experimental_lengths": "panel_id,species,length_cm\np,ABL,6\np,ABL,6\np,ABL,7",
    "length_samples": "reservoir,date,species,length_cm,count\nTissawewa,2024-03-20,TLM,18,4",
}


def march_kg():
    return run_json("estimate", *scope())[0]["total"]["catch_kg"]["value"]


def march_warnings():
    return codes(run_json("estimate", *scope())[0]["warnings"])
