# Majewski et al. (2022), Fig. 11: the shear moduli g1 and g2 of FCC cells of five shapes.
# The drilled spheres touch at a fraction of 0.455.
# Quick look: --set 'sweep.particles.shape=[sphere,spheroid]' --set 'sweep.particles.volumeFraction=[0.3]' --set analysis.resolution=16
name: majewski-fig11
matrix: { E: 75 GPa, nu: 0.3 }
particles:
  material: { E: 400 GPa, nu: 0.2 }
  arrangement: fcc
models: [mrp, replacement-mori-tanaka]
sweep:
  particles.shape: [sphere, spheroid, drilled-sphere, crossed-spheroids, drilled-spheroid]
  particles.volumeFraction: { from: 0.05, to: 0.45, step: 0.05 }
