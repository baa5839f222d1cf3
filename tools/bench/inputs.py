"""Makes the benchmarks' inputs from ten real frames of adenylate kinase in water: inputs.py DATA FOLDER"""
import shutil
import sys
from pathlib import Path

import MDAnalysis as mda
import numpy as np
from MDAnalysis.lib.formats.libmdaxdr import XTCFile

PROTEIN_ATOMS = 3341
data, folder = map(Path, sys.argv[1:])


def write_run(name: str, frames: list, seed: int) -> None:
    """3,000 frames that cycle through the real ones, with 0.2 Å of noise on the protein so that no two are equal."""
    random = np.random.default_rng(seed)
    with XTCFile(str(folder / name), "w") as file:
        for index in range(3000):
            positions, box = frames[index % len(frames)]
            positions = positions.copy()
            positions[:PROTEIN_ATOMS] += random.normal(0, 0.02, (PROTEIN_ATOMS, 3))
            file.write(positions, box, index, 10.0 * index, 1000.0)


def write_tiled(system: mda.Universe, counts: tuple[int, int, int]) -> None:
    """Copies of the system side by side, in a box that holds them all."""
    cells = np.array(list(np.ndindex(counts)))
    tiled = mda.Merge(*[system.atoms] * len(cells))
    shifts = cells @ system.trajectory.ts.triclinic_dimensions
    tiled.atoms.positions = (shifts[:, None] + system.atoms.positions).reshape(-1, 3)
    tiled.dimensions = system.dimensions * [*counts, 1, 1, 1]
    tiled.atoms.write(str(folder / f"tiled-{len(cells)}.gro"))


folder.mkdir(exist_ok=True)
real = [(frame.x, frame.box) for frame in XTCFile(str(data / "adk_oplsaa.xtc"))]
write_run("a.xtc", real[:6], seed=1)
write_run("b.xtc", real[4:], seed=2)
shutil.copyfile(data / "adk_oplsaa.tpr", folder / "solvated.tpr")
solvated = mda.Universe(data / "adk_oplsaa.tpr", str(data / "adk_oplsaa.xtc"))
for extension in ("gro", "pdb"):
    solvated.atoms.write(str(folder / f"solvated.{extension}"), **({"bonds": None} if extension == "pdb" else {}))
for size in [(2, 1, 1), (2, 2, 2), (4, 3, 2)]:
    write_tiled(solvated, size)
(folder / "done").touch()
