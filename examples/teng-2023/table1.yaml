# Teng et al. (2023), Table 1: aluminium spheres in HDPE, in four profiles of one mean fraction.
# The paper's modulus counts thermal strain in: it is 1 / (1/overallModulus + overallCte·dT/MPa).
# Its graded yield stresses do not follow from its equations; docs/validation.md compares them.
name: teng-table1
matrix:
  E: 550 MPa
  nu: 0.3
  cte: 180e-6 /K
  plasticity: { yieldStress: 17.6 MPa, h: 67.5 MPa, q: 0.5444 }
particles:
  material: { E: 70 GPa, nu: 0.33, cte: 24e-6 /K }
  volumeFraction: 0.2342
analysis:
  type: graded
  stressNorm: teng
  load: { stress: { s33: 35 MPa }, steps: 35 }
sweep:
  analysis.profile: [uniform, linear, { polynomial: [0, 0.813, -0.5169] }, sigmoid]
  analysis.load.temperatureChange: [0 K, 15 K, 30 K]
