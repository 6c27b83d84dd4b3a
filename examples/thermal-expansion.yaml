# Silicon carbide in aluminium: the expansion falls with the fraction, and the particles take the load.
# A cte in every phase adds cte11 to cte12; phaseStress adds particleStress11, matrixVonMisesP99 and so on.
# Quick look: --set samples=1 --set particles.count=5 --set analysis.accuracy=2%
name: thermal-expansion

matrix: { E: 70 GPa, nu: 0.33, cte: 23e-6 /K }

particles:
  material: { E: 410 GPa, nu: 0.17, cte: 4e-6 /K }
  shape: sphere
  count: 20

analysis: { type: elastic, phaseStress: true }
models: [mori-tanaka]

samples: 8

sweep:
  particles.volumeFraction: { from: 0.1, to: 0.4, step: 0.1 }
