# Majewski et al. (2022), Fig. 7: histograms of the packing ratio in random cells.
# Nothing is solved. The report draws the histograms.
# Quick look: --set samples=2
name: majewski-fig7
particles: { volumeFraction: 0.3, minGap: 0.0005 }
analysis: { type: none }
samples: 1000
points:
  # Fig. 7a
  - { particles.shape: sphere, particles.count: 10 }
  - { particles.shape: sphere, particles.count: 20 }
  - { particles.shape: sphere, particles.count: 30 }
  # Fig. 7b, with the last point above
  - { particles.shape: spheroid, particles.count: 30 }
  - { particles.shape: drilled-sphere, particles.count: 30 }
  - { particles.shape: crossed-spheroids, particles.count: 30 }
  - { particles.shape: drilled-spheroid, particles.count: 30 }
