# Majewski et al. (2022), Fig. 13: random cells of five shapes against the packing ratio.
# Each shape gets ratios across the range that its random cells have (see fig7.yaml).
# Quick look: --set samples=1 --set particles.count=12 --set analysis.resolution=12 --set 'models=[mori-tanaka]' --set filter.packingRatio.tolerance=0.005
name: majewski-fig13
matrix: { E: 75 GPa, nu: 0.3 }
particles:
  material: { E: 400 GPa, nu: 0.2 }
  count: 30
  volumeFraction: 0.3
  minGap: 0.0005
filter:
  packingRatio: { tolerance: 0.0001 }
  method: steer                 # the paper uses reject, which takes 10^6 cells for an outer ratio
analysis: { type: elastic, accuracy: 1% }
models: [mrp, replacement-mori-tanaka]
samples: 30
confidence: 0.95
points:
  - { particles.shape: sphere, filter.packingRatio.target: 0.03 }
  - { particles.shape: sphere, filter.packingRatio.target: 0.06 }
  - { particles.shape: sphere, filter.packingRatio.target: 0.09 }
  - { particles.shape: sphere, filter.packingRatio.target: 0.12 }
  - { particles.shape: spheroid, filter.packingRatio.target: 0.03 }
  - { particles.shape: spheroid, filter.packingRatio.target: 0.06 }
  - { particles.shape: spheroid, filter.packingRatio.target: 0.09 }
  - { particles.shape: spheroid, filter.packingRatio.target: 0.12 }
  - { particles.shape: drilled-sphere, filter.packingRatio.target: 0.015 }
  - { particles.shape: drilled-sphere, filter.packingRatio.target: 0.045 }
  - { particles.shape: crossed-spheroids, filter.packingRatio.target: 0.03 }
  - { particles.shape: crossed-spheroids, filter.packingRatio.target: 0.07 }
  - { particles.shape: drilled-spheroid, filter.packingRatio.target: 0.03 }
  - { particles.shape: drilled-spheroid, filter.packingRatio.target: 0.06 }
  - { particles.shape: drilled-spheroid, filter.packingRatio.target: 0.09 }
  - { particles.shape: drilled-spheroid, filter.packingRatio.target: 0.12 }
