# Teng et al. (2023), Fig. 3: uniform SiC/Al in compression, under both stress norms.
# In the curves table, plot stress33 against strain33.
name: teng-sic-al
matrix:
  E: 75 GPa
  nu: 0.33
  plasticity: { yieldStress: 46 MPa, h: 320 MPa, q: 0.265 }
particles:
  material: { E: 420 GPa, nu: 0.17 }
analysis: { type: graded, profile: uniform, layers: 1 }
points:
  - { particles.volumeFraction: 0%, analysis.load.stress.s33: -160 MPa }
  - { particles.volumeFraction: 17%, analysis.load.stress.s33: -240 MPa }
  - { particles.volumeFraction: 30%, analysis.load.stress.s33: -320 MPa }
  - { particles.volumeFraction: 48%, analysis.load.stress.s33: -500 MPa }
sweep:
  analysis.stressNorm: [ju-chen, teng]
