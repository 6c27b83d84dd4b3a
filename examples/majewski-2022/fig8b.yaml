# Majewski et al. (2022), Fig. 8b: a spheroid's concentration tensor against the contrast.
# The numerical components a0 to a21 stand beside the exact ones, eshelbyA0 to eshelbyA21.
# Quick look: --set 'sweep.particles.material.E=[150GPa]' --set particles.aspectRatio=1
name: majewski-fig8b
matrix: { E: 75 GPa, nu: 0.3 }
particles:
  material: { nu: 0.2 }
  shape: spheroid
  aspectRatio: 2
analysis: { type: dilute }
sweep:
  particles.material.E: { from: 7.5 GPa, to: 750 GPa, count: 9, scale: log }
