# Teng et al. (2023), Fig. 4a: the expansion through a plate of molybdenum spheres in silica.
# In the layers table, plot cte against position.
name: teng-mo-sio2
matrix: { E: 80.4 GPa, nu: 0.18, cte: 0.54e-6 /K }
particles:
  material: { E: 324 GPa, nu: 0.31, cte: 5.1e-6 /K }
analysis:
  type: graded
  profile:
    gaussian: { amplitude: 0.2, rate: 28, centre: 0.085, offset: 0.02, slope: -0.02 }
