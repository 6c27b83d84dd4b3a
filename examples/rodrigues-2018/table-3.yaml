# Rodrigues et al. (2018), Table 3: the elastic constants as the fibre fraction rises.
# The paper's rows are stiffer than a periodic cell: see docs/validation.md.
# Quick look: --set analysis.resolution=10 --set 'sweep.particles.volumeFraction=[0,0.5]' --set particles.arrangement=square
name: rodrigues-table-3
matrix: { E: 4.8 GPa, nu: 0.34 } # epoxy 3501-6
particles:
  # AS4 carbon. The paper's G21 = 28 GPa is the axial shear modulus.
  material: { EL: 235 GPa, ET: 14 GPa, nuLT: 0.2, nuTT: 0.25, GLT: 28 GPa }
  shape: fibre
  volumeFraction: 0.6
  arrangement: square
analysis: { type: elastic, solver: fem, resolution: 64 }
models: [rule-of-mixtures]
sweep:
  particles.volumeFraction: [0, 0.1, 0.3, 0.5, 0.7]
  particles.arrangement: [square, hexagonal]
  analysis.solver: [fem, rpim]
