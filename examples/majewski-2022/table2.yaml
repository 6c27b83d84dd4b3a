# Majewski et al. (2022), Table 2: the dilute concentration tensors of five shapes.
# Each shape has the paper's proportions by default.
# Quick look: --set 'sweep.particles.shape=[drilled-sphere]' --set analysis.accuracy=2%
name: majewski-table2
matrix: { E: 75 GPa, nu: 0.3 }
particles:
  material: { E: 400 GPa, nu: 0.2 }
analysis: { type: dilute }
sweep:
  particles.shape: [sphere, spheroid, drilled-sphere, crossed-spheroids, drilled-spheroid]
