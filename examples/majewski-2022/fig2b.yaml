# Majewski et al. (2022), Fig. 2b: the models against the volume fraction, beside an FCC cell.
# The lattice fixes the packing ratio. The paper plots g2 over the softer phase's shear modulus.
# Quick look: --set 'sweep.particles.volumeFraction=[0.3]' --set analysis.resolution=16
name: majewski-fig2b
particles: { shape: sphere, arrangement: fcc }
models: [mori-tanaka, mean-mori-tanaka, self-consistent, generalized-self-consistent, mrp, mrp-gsc]
points:                         # hard particles in a soft matrix, and the other way round
  - { matrix: { E: 75 GPa, nu: 0.3 }, particles.material: { E: 400 GPa, nu: 0.2 } }
  - { matrix: { E: 400 GPa, nu: 0.2 }, particles.material: { E: 75 GPa, nu: 0.3 } }
sweep:
  particles.volumeFraction: { from: 0.05, to: 0.7, step: 0.05 }
