import { NUMBER_FIELDS, type NumberFieldName, type TextFieldName } from "./fields.js";
import type { Comparator } from "./syntax.js";
import { WORDS, type WordName } from "./words.js";

/** Maps each spelling, in lower case, to the name that it stands for. */
function spellings<Name extends string>(
  names: readonly Name[],
  others: Record<string, Name>,
): Map<string, Name> {
  return new Map([...names.map((name) => [name, name] as const), ...Object.entries(others)]);
}

export const WORD_SPELLINGS = spellings(Object.keys(WORDS) as WordName[], {
  everything: "all",
  nothing: "none",
  waters: "water",
  ions: "ion",
  is_protein: "protein",
  is_water: "water",
  is_nucleic: "nucleic",
  is_backbone: "backbone",
  is_sidechain: "sidechain",
});

export const TEXT_SPELLINGS = spellings<TextFieldName>(
  ["name", "type", "element", "resname", "chain", "segid", "altloc", "icode", "moltype", "rescode"],
  {
    symbol: "element",
    resn: "resname",
    chainid: "chain",
    segname: "segid",
    segment_id: "segid",
    insertion: "icode",
    record_type: "record",
    code: "rescode",
    resc: "rescode",
  },
);

export const NUMBER_SPELLINGS = spellings(Object.keys(NUMBER_FIELDS) as NumberFieldName[], {
  resnum: "resid",
  resseq: "resid",
  serial: "bynum",
  tempfactor: "bfactor",
  beta: "bfactor",
  numbonds: "n_bonds",
});

/** What `same … as` takes. */
export const SHARED_SPELLINGS = new Map<string, TextFieldName | NumberFieldName>([
  ...TEXT_SPELLINGS,
  ...NUMBER_SPELLINGS,
  ["residue", "resindex"],
  ["segment", "segindex"],
  ["molecule", "molnum"],
]);

export const COMPARATORS = spellings<Comparator>(["<", "<=", ">", ">=", "==", "!="], {
  lt: "<",
  le: "<=",
  gt: ">",
  ge: ">=",
  eq: "==",
  ne: "!=",
});

const AMBIGUOUS =
  'means different things in different programs. Write "resid" for the file\'s number, or "resindex" to count from 0.';
const UNSUPPORTED = "is not supported. Select by name, element or bonds.";

/** Words of other programs that are errors here, with the reason. */
export const REFUSED = new Map(
  Object.entries({
    residue: AMBIGUOUS,
    resi: AMBIGUOUS,
    smarts: UNSUPPORTED,
    aromatic: UNSUPPORTED,
    chirality: UNSUPPORTED,
  }),
);

export const KEYWORDS: readonly string[] = [
  ...WORD_SPELLINGS.keys(),
  ...TEXT_SPELLINGS.keys(),
  ...NUMBER_SPELLINGS.keys(),
  ..."around within exwithin pbwithin isolayer sphzone sphlayer cyzone cylayer point bonded byres same".split(
    " ",
  ),
  ..."atom group global prop abs not resSeq chainID".split(" "),
];
