# Which filler stiffens an epoxy most, and how does the composite then expand with heat?
#
# Finite elements follow the interfaces, so they give the stresses at them too. All four points
# use the same cells, and each cell is meshed once.
#
# Quick look: --set particles.count=1 --set samples=1 --set analysis.accuracy=3%
name: fem-materials
seed: 1

matrix: { E: 3 GPa, nu: 0.35, cte: 60e-6 /K }
particles:
  material: { E: 72 GPa, nu: 0.22, cte: 5e-6 /K }
  shape: sphere
  count: 8
  volumeFraction: 0.2
  minGap: 0.01

analysis:
  type: elastic
  solver: fem
  accuracy: 0.5%
  phaseStress: true # adds each phase's mean stress and its 99th percentile

samples: 4
sweep:
  particles.material.E: [0.3 GPa, 10 GPa, 72 GPa, 400 GPa]
