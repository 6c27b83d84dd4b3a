# Rodrigues et al. (2018), Figs. 5 and 6: how the transverse modulus converges, and what it costs.
# In the samples table, plot e2 against nodes (Fig. 5) and against seconds (Fig. 6).
# Quick look: --set 'sweep.analysis.resolution=[8,11]' --set particles.arrangement=square
name: rodrigues-convergence
matrix: { E: 4.8 GPa, nu: 0.34 } # epoxy 3501-6
particles:
  # AS4 carbon. The paper's G21 = 28 GPa is the axial shear modulus.
  material: { EL: 235 GPa, ET: 14 GPa, nuLT: 0.2, nuTT: 0.25, GLT: 28 GPa }
  shape: fibre
  volumeFraction: 0.6
  arrangement: square
analysis: { type: elastic, solver: fem, resolution: 64 }
sweep:
  particles.arrangement: [square, hexagonal]
  analysis.solver: [fem, rpim, fvdam]
  analysis.resolution: [8, 16, 32, 64, 128] # up to the paper's 16,641 nodes
