# title: Sim's correlations for the Illinois Basin
# Sim (1993) audited, and Eqs. 1 to 4 on one oil: here that of his Appendix G.
notebook: illinois
# data: my_oils.csv  # your own basin: oils with a Pb and a gas analysis, or with a co
api: 38.8
temperature_f: 84
rsb_scf_stb: 419.4
oil_molecular_weight: 199.3
pressure_psia: 2014.7  # for the compressibility
gas_mol_pct:  # also H2S, C6 and C7
  {N2: 17.49, CO2: 0.33, C1: 37.46, C2: 24.46, C3: 14.00, iC4: 1.47, nC4: 3.49, iC5: 0.43, nC5: 0.84}
seed: 0
