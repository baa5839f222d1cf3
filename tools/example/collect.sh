#!/usr/bin/env bash
# Copies what simulate.sh made into the example's folder, with whole molecules and the peptide in the middle.
# Usage: tools/example/collect.sh WORK_FOLDER
set -euo pipefail
example=$(cd "$(dirname "$0")/../../packages/cli" && pwd)/example
mkdir -p "$example" && cd "$1"
export GMX_MAXBACKUP=-1

for state in apo holo; do
  # The first 110 ps of each run are left out, and the grid is 0.1 Å, so that the water fits in 3 MB too.
  for replica in 1 2 3; do
    printf 'Protein\nSystem\n' | gmx -quiet trjconv -s "$state-$replica.tpr" -f "$state-$replica.xtc" \
      -o "$example/$state-$replica.xtc" -b 110 -pbc mol -center -ur compact -ndec 2 >>gmx.log 2>&1
  done
  cp "$state-1.tpr" "$example/$state.tpr"
done
du -ch "$example"/* | tail -1
