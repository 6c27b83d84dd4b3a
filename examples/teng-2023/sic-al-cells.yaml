# The uniform SiC/Al of sic-al.yaml as full-field cells, to set beside the mean-field curves.
# Flow locks the grid where stiff particles nearly touch, so the spheres are kept a little apart.
# Quick look: --set samples=2 --set particles.count=2 --set analysis.maxResolution=8 --set analysis.load.steps=4
name: teng-sic-al-cells
matrix:
  E: 75 GPa
  nu: 0.33
  plasticity: { yieldStress: 46 MPa, h: 320 MPa, q: 0.265 }
particles:
  material: { E: 420 GPa, nu: 0.17 }
  count: 8
  minGap: 0.03
analysis:
  type: loading
  load: { strain: { e33: -2% }, others: free, steps: 10 }
samples: 4
sweep:
  particles.volumeFraction: [17%, 30%]
