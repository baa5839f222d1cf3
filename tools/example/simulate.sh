#!/usr/bin/env bash
# Simulates the example: calmodulin's third calcium-binding loop in water, with and without its ion.
# Usage: tools/example/simulate.sh WORK_FOLDER      (needs GROMACS and a built checkout)
# `collect.sh` then copies the results into the example's folder.
set -euo pipefail
recipe=$(cd "$(dirname "$0")" && pwd)
mkdir -p "$1" && cd "$1"
export GMX_MAXBACKUP=-1
gmx() { command gmx -quiet "$@" >>gmx.log 2>&1; }

# run NAME TOPOLOGY START TEMPLATE [KEY=VALUE...]: one stage, with these keys set in the template.
run() {
  local name=$1 topology=$2 start=$3 setting
  cp "$recipe/$4.mdp" "$name.mdp"
  for setting in "${@:5}"; do
    sed -i "/^${setting%%=*} /d" "$name.mdp"
    echo "$setting" >>"$name.mdp"
  done
  gmx grompp -f "$name.mdp" -p "$topology" -c "$start" -o "$name.tpr" -po "$name.out.mdp"
  gmx mdrun -deffnm "$name" -nt 1
}

# solvate STATE PEPTIDE: a rhombic dodecahedron of water, made neutral with sodium.
solvate() {
  gmx pdb2gmx -f "$2" -o "$1-dry.gro" -p "$1.top" -i "$1-posre.itp" -ff amber99sb-ildn -water tip3p -ignh -heavyh
  gmx editconf -f "$1-dry.gro" -o "$1-box.gro" -bt dodecahedron -box 3.9 -c
  gmx solvate -cp "$1-box.gro" -cs spc216.gro -p "$1.top" -o "$1-wet.gro"
  gmx grompp -f "$recipe/minimise.mdp" -p "$1.top" -c "$1-wet.gro" -o "$1-ions.tpr" -maxwarn 1
  echo SOL | gmx genion -s "$1-ions.tpr" -p "$1.top" -o "$1-ions.gro" -neutral -rmin 0.8 -seed 1
}

# The number, in the system, of an atom of the peptide.
atom() { awk -v key="$1" '$1 "." $2 == key { print $3 }' holo-dry.gro; }

node "$recipe/../dist/example/build-peptide.js" >holo.pdb
grep -v ' CA B' holo.pdb >apo.pdb
solvate holo holo.pdb
solvate apo apo.pdb

# Springs draw the ion's ligands to it while the built loop relaxes. The runs that are kept have none.
{
  cat holo.top
  printf '\n[ intermolecular_interactions ]\n[ bonds ]\n'
  for ligand in 93ASP.OD1 95ASP.OD1 97ASN.OD1 99TYR.O 104GLU.OE1 104GLU.OE2; do
    echo "$(atom 106CA.CA) $(atom $ligand) 6 0.25 2000"
  done
} >holo-springs.top

replicas() {
  local state=$1 topology=$2 seed=$3 replica
  run "$state-min" "$topology" "$state-ions.gro" minimise
  run "$state-relax" "$topology" "$state-min.gro" dynamics dt=0.001 nsteps=40000 \
    gen-vel=yes gen-temp=310 "gen-seed=$seed" "ld-seed=$seed"
  for replica in 1 2 3; do
    run "$state-$replica" "$state.top" "$state-relax.gro" dynamics nsteps=125000 nstxout-compressed=2500 \
      gen-vel=yes gen-temp=310 "gen-seed=$((seed + replica))" "ld-seed=$((seed + replica))"
  done
}
replicas holo holo-springs.top 10 &
holo=$!
replicas apo apo.top 20
wait $holo
