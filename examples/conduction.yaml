# Alumina in epoxy, as in a thermal paste: how much better do flakes and needles conduct than spheres?
# Quick look: --set samples=1 --set particles.count=4 --set analysis.accuracy=3%
name: conduction

matrix: { conductivity: 0.2 W/(m K) }

particles:
  material: { conductivity: 30 W/(m K) }
  count: 15
  volumeFraction: 0.15

analysis: { type: conduction, accuracy: 1% }
models: [mori-tanaka, hashin-shtrikman]

samples: 8

sweep:
  particles.shape:
    - sphere
    - { shape: spheroid, aspectRatio: 0.3 }
    - { shape: spheroid, aspectRatio: 3 }
  particles.volumeFraction: [0.05, 0.15]
