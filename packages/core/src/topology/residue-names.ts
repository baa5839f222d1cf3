const names = (text: string): string[] => text.split(" ");

const AMINO_ACIDS = names("ALA ARG ASN ASP CYS GLN GLU GLY ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL HIS");
const LETTERS = "ARNDCQEGILKMFPSTWYVH";

/** AMBER writes these with N or C in front at the ends of a chain. */
const TERMINAL = new Set([...AMINO_ACIDS.slice(0, -1), ...names("HID HIE HIP CYX")]);

const PROTEIN = new Set([
  ...[...TERMINAL].flatMap((name) => [name, `N${name}`, `C${name}`]),
  ...names(
    "HIS HSD HSE HSP HIS1 HIS2 HISA HISB HISD HISE HISH ARGN ASN1 ASPH ASH ASF CASF GLUH GLH PGLU QLN",
  ),
  ...names("CYS1 CYS2 CYSH CYM CME LYSH LYN MSE HYP ORN DAB ALAD ACE NME"),
]);

const NUCLEIC = new Set([
  ...names("A C G T U ADE CYT GUA THY URA"),
  ...names("DA DC DG DT RA RC RG RU").flatMap((name) => [name, `${name}3`, `${name}5`]),
]);

const WATER = new Set(
  names("HOH WAT SOL H2O DOD OH2 HHO OHH TIP TIP2 TIP3 TIP4 TIP5 TP3 T3P T4P T5P SPC SPCE OPC"),
);

const STANDARD_OF_VARIANT = new Map(
  Object.entries({
    HIS: "HSD HSE HSP HID HIE HIP HISA HISB HISD HISE HISH HIS1 HIS2",
    CYS: "CYX CYM CYSH CYS1 CYS2",
    ASP: "ASH ASPH",
    GLU: "GLH GLUH",
    LYS: "LYN LYSH",
    ARG: "ARGN",
    ASN: "ASN1",
  }).flatMap(([standard, variants]) => names(variants).map((variant) => [variant, standard] as const)),
);

export type ResidueKind = "protein" | "nucleic" | "water" | "other";

export function residueKind(name: string): ResidueKind {
  if (PROTEIN.has(name)) return "protein";
  if (NUCLEIC.has(name)) return "nucleic";
  return WATER.has(name) ? "water" : "other";
}

/** The usual name of a force field's protonation state or chain end: HIS for HSD, ALA for NALA. */
export function standardResidueName(name: string): string {
  const inner = /^[NC]/.test(name) && TERMINAL.has(name.slice(1)) ? name.slice(1) : name;
  return STANDARD_OF_VARIANT.get(inner) ?? inner;
}

/** The one-letter code of a protein residue, X if it has none, and empty for other residues. */
export function residueLetter(name: string): string {
  if (name === "MSE") return "M";
  return LETTERS[AMINO_ACIDS.indexOf(standardResidueName(name))] ?? (PROTEIN.has(name) ? "X" : "");
}
