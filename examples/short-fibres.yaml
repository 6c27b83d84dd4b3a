# Short glass fibres in polyamide: how the orientation sets the moduli e1, e2 and e3 of the summary.
# Where a tensor is given, every single cell has it, so a few cells are enough.
# Quick look: --set samples=1 --set particles.count=12 --set particles.aspectRatio=4 --set analysis.resolution=12
name: short-fibres
matrix: { E: 3 GPa, nu: 0.38 }
particles:
  material: { E: 72 GPa, nu: 0.22 }
  shape: cylinder
  aspectRatio: 15               # length over diameter
  count: 60
  volumeFraction: 0.15
  minGap: 0.01                  # gaps far below a voxel would need a very fine grid
analysis: { type: elastic, accuracy: 2% }
samples: 4
sweep:
  particles.orientation:
    - aligned
    - { tensor: [0.8, 0.15, 0.05] }       # the skin of a moulded plate
    - { tensor: [0.5, 0.5, 0] }           # a mat
    - random
