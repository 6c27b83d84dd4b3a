# Li et al., Fig. 5: the magnetostriction at three fibre fractions, without pre-stress.
# In the curves table, plot deltaStrain11 against h1. It is even in the field.
# Quick look: --set analysis.resolution=8 --set analysis.load.steps=4
name: li-figure-5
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
sweep:
  particles.volumeFraction: [0.35, 0.46, 0.7]
