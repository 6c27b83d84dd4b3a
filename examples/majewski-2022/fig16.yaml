# Majewski et al. (2022), Fig. 16: FCC cells of five shapes in shear, as the matrix is damaged.
# In the curves table, plot vonMises (Fig. 16a) and damage (Fig. 16b) against strain23.
# Past the plateau's start the curves depend on the grid. The paper gives H without a unit.
# Quick look: --set 'sweep.particles.shape=[sphere,crossed-spheroids]' --set analysis.resolution=8 --set analysis.load.steps=8
name: majewski-fig16
matrix: { E: 75 GPa, nu: 0.3, damage: { max: 0.8, H: 0.1 /MPa } }
particles:
  material: { E: 400 GPa, nu: 0.2 }
  arrangement: fcc
  volumeFraction: 0.3
analysis:
  type: loading
  resolution: 32
  load: { strain: { e23: 0.02 }, steps: 40 }
sweep:
  particles.shape: [sphere, drilled-sphere, spheroid, crossed-spheroids, drilled-spheroid]
