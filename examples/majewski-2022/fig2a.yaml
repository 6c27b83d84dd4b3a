# Majewski et al. (2022), Fig. 2a: the models against the packing ratio, beside steered cells.
# The models alone reach every ratio, at once:
#   rvesweep estimate fig2a.yaml --set 'sweep.filter.packingRatio.target={from: 0, to: 1, step: 0.05}'
# Quick look: --set samples=1 --set 'sweep.filter.packingRatio.target=[0.1]' --set analysis.resolution=16
name: majewski-fig2a
particles: { shape: sphere, count: 30, volumeFraction: 0.3 }
filter:
  packingRatio: { tolerance: 0.001 }
  method: steer
samples: 10
models: [mori-tanaka, mean-mori-tanaka, self-consistent, generalized-self-consistent, mrp, mrp-gsc]
points:                         # hard particles in a soft matrix, and the other way round
  - { matrix: { E: 75 GPa, nu: 0.3 }, particles.material: { E: 400 GPa, nu: 0.2 } }
  - { matrix: { E: 400 GPa, nu: 0.2 }, particles.material: { E: 75 GPa, nu: 0.3 } }
sweep:
  filter.packingRatio.target: [0.02, 0.05, 0.1, 0.2, 0.3, 0.4]
