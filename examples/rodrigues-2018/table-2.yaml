# Rodrigues et al. (2018), Table 2: carbon fibres in epoxy at 60 %, on square and hexagonal arrays.
# The fibres lie along axis 1, so the paper's E3, E2, nu32, nu21 and G21 are e1, e2, nu12, nu23 and g23.
# The results match the table's rows from Sun and Vaidya, not the paper's own: see docs/validation.md.
# Quick look: --set analysis.resolution=11
name: rodrigues-table-2
matrix: { E: 4.8 GPa, nu: 0.34 } # epoxy 3501-6
particles:
  # AS4 carbon. The paper's G21 = 28 GPa is the axial shear modulus.
  material: { EL: 235 GPa, ET: 14 GPa, nuLT: 0.2, nuTT: 0.25, GLT: 28 GPa }
  shape: fibre
  volumeFraction: 0.6
  arrangement: square
analysis: { type: elastic, solver: fem, resolution: 64 } # the paper has 65 × 65 nodes
models: [rule-of-mixtures, halpin-tsai]
sweep:
  particles.arrangement: [square, hexagonal] # the paper's Types 1 and 2
  analysis.solver: [fem, rpim, fvdam]
