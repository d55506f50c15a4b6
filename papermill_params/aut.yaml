# title: The power laws of Khamehchi and others
# The power laws of Khamehchi and others audited, and tried on one oil.
notebook: aut
# data: my_oils.csv  # your own basin: oils with a measured Pb
api: 40
gas_gravity: 0.8
temperature_f: 200
rsb_scf_stb: 600
p_enter: 0.05  # an input enters the stepwise regression below this p-value
seed: 0
