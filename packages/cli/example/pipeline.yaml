# What does a calcium ion do to the loop that binds it? README.md describes the simulations.
version: 1

ensembles:
  apo: { topology: apo.tpr, trajectory: "apo-*.xtc" }
  holo: { topology: holo.tpr, trajectory: "holo-*.xtc" }

steps:
  - use: compare
    with:
      ligand: resname CA # the pocket is the residues within 6 Å of the ion
      bins: 15 # for 120 frames a side
      pbc: false # the peptide is whole, and half as long as the box
