# Majewski et al. (2022), Fig. 10: the symmetry components of two FCC cells, beside the MRP model.
# The paper's K, G1 to G4 and G12 are the columns bulk, g1 to g4 and gCoupling.
# Quick look: --set 'sweep.particles.shape=[spheroid]' --set 'sweep.particles.volumeFraction=[0.3]' --set analysis.resolution=16
name: majewski-fig10
matrix: { E: 75 GPa, nu: 0.3 }
particles:
  material: { E: 400 GPa, nu: 0.2 }
  arrangement: fcc
models: [mrp]
sweep:
  particles.shape: [spheroid, drilled-sphere]
  particles.volumeFraction: { from: 0.05, to: 0.45, step: 0.05 }
