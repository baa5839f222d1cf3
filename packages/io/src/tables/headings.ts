// What a table's headings mean.
import type { Feature, Residue } from "@enscope/core";
import type { Dialect } from "./dialect.js";

export type Role = "ensemble" | "replica" | "frame" | "time" | "cluster" | "dropped" | "data";

const ROLES = new Map<string, Role>([
  ...(["ensemble", "replica", "frame", "time", "cluster"] as const).map((role) => [role, role] as const),
  ...["timestep", "time (ps)", "time_ps"].map((heading) => [heading, "time"] as const),
]);

/** Of several time columns, the first counts. A first CSV column without a heading is a row index. */
export function rolesOf({ headings, separator }: Dialect): Role[] {
  const roles = headings.map((heading) => ROLES.get(heading.toLowerCase()) ?? "data");
  const indexed = separator !== "" && headings[0] === "" && headings.some(Boolean);
  return roles.map((role, column) => {
    if (column === 0 && indexed) return "dropped";
    if (role === "data" || roles.indexOf(role) === column) return role;
    return role === "time" ? "dropped" : "data";
  });
}

const RESIDUE = String.raw`(?:[^._\s]+\.)?-?\d+[A-Za-z]?`;
const DISTANCE = new RegExp(String.raw`^dist_((${RESIDUE})\.[^._\s]+)_((${RESIDUE})\.[^._\s]+)$`);
const TORSION = new RegExp(String.raw`^(chi[1-5]|phi|psi|omega)_(${RESIDUE})$`);
const FEPA_DISTANCE = /^DIST: (\S+) (-?\d+) (\S+) - (\S+) (-?\d+) (\S+)$/i;
const FEPA_TORSION = /^(CHI[1-5]|PHI|PSI|OMEGA) \S+ (\S+) (-?\d+)$/i;

function residueOf(id: string, resname = ""): Residue {
  const [, chain = "", resid = "", icode = ""] = /^(?:(.+)\.)?(-?\d+)([A-Za-z]?)$/.exec(id) ?? [];
  return { id, chain, resid: Number(resid), icode, resname };
}

/** Translates FEPA's headings, and gives the names of distances and torsions their residues, unit and period. */
export function featureOf(heading: string): Feature {
  const fepaDistance = FEPA_DISTANCE.exec(heading);
  if (fepaDistance) {
    const [, resnameA, a, atomA, resnameB, b, atomB] = fepaDistance;
    const label = `${resnameA}${a} ${atomA} – ${resnameB}${b} ${atomB}`;
    return {
      ...featureOf(`dist_${a}.${atomA}_${b}.${atomB}`),
      label,
      residues: [residueOf(a, resnameA), residueOf(b, resnameB)],
    };
  }
  const fepaTorsion = FEPA_TORSION.exec(heading);
  if (fepaTorsion) {
    const [, angle, resname, resid] = fepaTorsion;
    const kind = angle.toLowerCase();
    return {
      ...featureOf(`${kind}_${resid}`),
      label: `${resname}${resid} ${kind}`,
      residues: [residueOf(resid, resname)],
    };
  }
  const distance = DISTANCE.exec(heading);
  if (distance) {
    const [name, atomA, a, atomB, b] = distance;
    return { name, kind: "dist", unit: "Å", residues: [residueOf(a), residueOf(b)], atoms: [atomA, atomB] };
  }
  const torsion = TORSION.exec(heading);
  return torsion
    ? { name: heading, kind: torsion[1], unit: "degrees", period: 360, residues: [residueOf(torsion[2])] }
    : { name: heading };
}
