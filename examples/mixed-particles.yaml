# Two families in one cell: coated ceramic particles of lognormal sizes, and flat pores.
# The sweep shows how much of the particles' stiffening a soft coating takes away.
# Quick look: --set samples=1 --set analysis.resolution=12
name: mixed-particles
cell: { size: [100 µm, 100 µm, 100 µm] }
matrix: { E: 70 GPa, nu: 0.33 }
particles:
  - material: { E: 410 GPa, nu: 0.16 }
    shape: sphere
    count: 20
    volumeFraction: 0.2                   # without the coatings
    sizeDistribution: { lognormal: 0.25 } # the standard deviation of ln(radius)
    coating:
      thickness: 0.15                     # of each particle's radius
      material: { E: 70 GPa, nu: 0.3 }
  - material: void
    shape: spheroid
    aspectRatio: { min: 0.4, max: 0.8 }
    count: 10
    volumeFraction: 0.02
analysis: { type: elastic, accuracy: 1% }
samples: 6
sweep:
  particles.0.coating.material.E: [10 GPa, 30 GPa, 70 GPa]
