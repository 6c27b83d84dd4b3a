# Teng et al. (2023), Table 2: aluminium spheres in HDPE, graded linearly, at three mean fractions.
# The notes in table1.yaml hold here too.
name: teng-table2
matrix:
  E: 550 MPa
  nu: 0.3
  cte: 180e-6 /K
  plasticity: { yieldStress: 17.6 MPa, h: 67.5 MPa, q: 0.5444 }
particles:
  material: { E: 70 GPa, nu: 0.33, cte: 24e-6 /K }
analysis:
  type: graded
  profile: linear
  stressNorm: teng
  load: { stress: { s33: 35 MPa }, steps: 35 }
sweep:
  particles.volumeFraction: [5%, 15%, 25%]
  analysis.load.temperatureChange: [0 K, 5 K, 10 K, 20 K]
