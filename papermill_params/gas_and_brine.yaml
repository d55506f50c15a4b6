# title: Gas, condensate and brine from a well test
# Chapter 4 of Whitson (1998). Every parameter is listed in notebooks/gas_and_brine.ipynb.
notebook: gas_and_brine
fluid_type: condensate  # or oil, or dry gas
pressure_psia: 5000
temperature_f: 200
salinity_ppm: 35000
gas_gravity: 0.68
y_co2: 0  # mole fractions, as are y_n2 and y_h2s
api: 55
gor_scf_bbl: 30000
separator_pressure_psia: 600  # 0 if the GOR and gas gravity are already totals
separator_temperature_f: 90
result_units: field  # or metric
