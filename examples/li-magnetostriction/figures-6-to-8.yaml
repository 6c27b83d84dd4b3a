# Li et al., Figs. 6 to 8: the effect of an axial pre-stress. In the curves table, plot against h1:
# fibreM1 (Fig. 6), strain11 and b1 or fibreB1 (Fig. 7), q11 and permeability11 (Fig. 8).
# The paper gives 1, 8 and 16 MPa without a sign; its text speaks of compression. At -16 MPa the law
# is unstable below about 16 kA/m, and those rows say so. See docs/validation.md.
# Quick look: --set analysis.resolution=8 --set analysis.load.steps=4
name: li-figures-6-to-8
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
    stress: { s11: -1 MPa }
sweep:
  analysis.load.stress.s11: [1 MPa, -1 MPa, -8 MPa, -16 MPa]
