# title: Tyrakis's liquid Z-factor method
# Tyrakis (2016) audited, and the liquid-Z chain on one oil.
notebook: liquid_z
# data: my_oils.csv  # your own basin: oils with a measured Pb and Bob
api: 35
gas_gravity: 0.8
temperature_f: 200
rsb_scf_stb: 600
pb_psia: 2450
seed: 0
