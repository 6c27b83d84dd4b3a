# Ceramic particles in aluminium: how do their shape and their volume fraction change the stiffness?
# Quick look: --set samples=2 --set 'sweep.particles.volumeFraction=[0.1]'
name: quickstart
seed: 1

matrix: { E: 75 GPa, nu: 0.3 }

particles:
  material: { E: 400 GPa, nu: 0.2 }
  shape: sphere
  count: 15 # in each periodic cell
  volumeFraction: 0.2
  arrangement: random

analysis: { type: elastic, accuracy: 0.5% }
models: [mori-tanaka, hashin-shtrikman]

samples: 10 # random cells for each point

sweep: # 3 shapes × 4 fractions = 12 points
  particles.shape:
    - sphere
    - { shape: spheroid, aspectRatio: 2 }
    - { shape: spheroid, aspectRatio: 0.5 }
  particles.volumeFraction: { from: 0.1, to: 0.25, step: 0.05 }
