# Majewski et al. (2022), Fig. 8a: a spheroid's concentration tensor against its aspect ratio.
# The numerical components a0 to a21 stand beside the exact ones, eshelbyA0 to eshelbyA21.
# Quick look: --set 'sweep.particles.aspectRatio=[1]'
name: majewski-fig8a
matrix: { E: 75 GPa, nu: 0.3 }
particles:
  material: { E: 400 GPa, nu: 0.2 }
  shape: spheroid
analysis: { type: dilute }
sweep:
  particles.aspectRatio: { from: 0.5, to: 2, step: 0.25 }
