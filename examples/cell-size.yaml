# How large must a cell be, and how many cells does it take?
# A sweep over count writes the table convergence: the size bias of each count, and the cheapest
# count and number of samples for the precision below.
# Quick look: --set samples=3 --set 'sweep.particles.count=[4,8]' --set analysis.resolution=16
name: cell-size
matrix: { E: 75 GPa, nu: 0.3 }
particles:
  material: { E: 400 GPa, nu: 0.2 }
  shape: sphere
  volumeFraction: 0.3
analysis: { accuracy: 0.2% }
samples: { min: 20, max: 100, precision: 0.1%, of: shear }
sweep:
  particles.count: [5, 10, 20, 40]
