# Majewski et al. (2022), Fig. 17: where the matrix is damaged at a shear strain of 0.02.
# Write the field of one shape (points 0 to 4 are Figs. 17a to 17e), and colour it by `damage`:
#   rvesweep solve fig17.yaml --point 2 --fields prolate.vti
# Quick look: --set 'sweep.particles.shape=[spheroid]' --set analysis.resolution=8 --set analysis.load.steps=8
name: majewski-fig17
matrix: { E: 75 GPa, nu: 0.3, damage: { max: 0.8, H: 0.1 /MPa } }
particles:
  material: { E: 400 GPa, nu: 0.2 }
  arrangement: fcc
  volumeFraction: 0.3
analysis:
  type: loading
  resolution: 48
  load: { strain: { e23: 0.02 }, steps: 20 }
sweep:
  particles.shape: [sphere, drilled-sphere, spheroid, crossed-spheroids, drilled-spheroid]
