# Li et al., Figs. 12 and 13: the effect of heating. In the curves table, plot against h1:
# deltaStrain11 and b1 (Fig. 12), q11 and permeability11 (Fig. 13).
# The paper's text gives neither the temperatures nor the pre-stress; these are chosen here.
# Quick look: --set analysis.resolution=8 --set analysis.load.steps=4
name: li-figures-12-and-13
matrix: { E: 3 GPa, nu: 0.35, cte: 54e-6 /K } # epoxy
particles:
  material: # Terfenol-D
    E: 110 GPa
    nu: 0.3
    cte: 12e-6 /K
    magnetostriction:
      { lambdaS: 1100 ppm, Ms: 638 kA/m, sigmaS: 200 MPa, chiM: 14, beta: -1.3e-6 /K, T0: 293 K, Tc: 656.3 K }
  shape: fibre
  volumeFraction: 0.35
  arrangement: square
analysis:
  type: magnetostriction
  resolution: 48 # the paper's 48 × 48 subcells
  load:
    field: { h1: 200 kA/m }
    steps: 20
    stress: { s11: -8 MPa }
    temperatureChange: 0 K
sweep:
  analysis.load.temperatureChange: [0 K, 20 K, 40 K]
