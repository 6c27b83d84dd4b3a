# Majewski et al. (2022), Fig. 12: FCC cells of five shapes against the contrast of the phases.
# The particles run from ten times softer than the matrix to ten times stiffer.
# Quick look: --set 'sweep.particles.shape=[spheroid]' --set 'sweep.particles.material.E=[15GPa,750GPa]' --set analysis.resolution=16
name: majewski-fig12
matrix: { E: 75 GPa, nu: 0.3 }
particles:
  material: { nu: 0.2 }
  arrangement: fcc
  volumeFraction: 0.3
analysis: { accuracy: 1% }
models: [mrp]
sweep:
  particles.shape: [sphere, spheroid, drilled-sphere, crossed-spheroids, drilled-spheroid]
  particles.material.E: [7.5 GPa, 15 GPa, 37.5 GPa, 75 GPa, 150 GPa, 375 GPa, 750 GPa]
