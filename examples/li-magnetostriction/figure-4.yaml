# Li et al., Fig. 4: the effective moduli and piezomagnetic coefficients at 20 kA/m, on two meshes.
# In the samples table, plot c11, c22, q11 and q12 against volumeFraction.
# Quick look: --set 'sweep.analysis.resolution=[8,12]' --set 'sweep.particles.volumeFraction=[0.05,0.35,0.7]'
name: li-figure-4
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
    field: { h1: 20 kA/m }
    steps: 1 # the law has no memory, so one step gives the same state as many
sweep:
  analysis.resolution: [48, 96]
  particles.volumeFraction: { from: 0.05, to: 0.7, step: 0.05 }
