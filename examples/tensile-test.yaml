# A metal with ceramic spheres is cooled from its processing temperature, pulled, and let go.
# A plain tensile test is the line `load: { strain: { e11: 1% }, others: free }`.
# Quick look: --set samples=2 --set particles.count=2 --set analysis.maxResolution=8
name: tensile-test
matrix:
  E: 70 GPa
  nu: 0.33
  cte: 23e-6 /K
  plasticity: { yieldStress: 200 MPa, h: 400 MPa, q: 0.4 }
particles:
  material: { E: 420 GPa, nu: 0.17, cte: 4e-6 /K }
  count: 8
  volumeFraction: 15%
  minGap: 0.03
analysis:
  type: loading
  load:
    - { temperatureChange: -200 K, others: free, steps: 4 }
    - { strain: { e11: 1% }, steps: 20 }
    - { stress: { s11: 0 }, steps: 4 }
samples: 4
