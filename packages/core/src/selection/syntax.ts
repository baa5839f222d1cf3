import type { NumberFieldName, TextFieldName } from "./fields.js";
import type { WordName } from "./words.js";

export type Comparator = "<" | "<=" | ">" | ">=" | "==" | "!=";

export interface Quantity {
  readonly field: NumberFieldName;
  readonly absolute: boolean;
}

/** Both ends are included. Only residue numbers have insertion codes. */
export interface Range {
  readonly low: number;
  readonly high: number;
  readonly lowCode: string;
  readonly highCode: string;
}

export type TextTest = (text: string) => boolean;

/** Atoms farther than `inner` and at most `outer` away; `inner` is −1 where the form has none. */
export interface Radii {
  readonly inner: number;
  readonly outer: number;
}

/** A parsed selection. */
export type Expression =
  | { readonly kind: "and" | "or"; readonly terms: readonly Expression[] }
  | { readonly kind: "not" | "bonded"; readonly of: Expression }
  | { readonly kind: "word"; readonly word: WordName }
  | { readonly kind: "text"; readonly field: TextFieldName; readonly tests: readonly TextTest[] }
  /** `chainid 1`, which is an error where no chain has that label, since MDTraj means an index by it. */
  | { readonly kind: "chain-label"; readonly label: string; readonly of: Expression }
  | { readonly kind: "group"; readonly name: string }
  | { readonly kind: "ranges"; readonly quantity: Quantity; readonly ranges: readonly Range[] }
  | {
      readonly kind: "compare";
      readonly left: Quantity | number;
      readonly comparator: Comparator;
      readonly right: Quantity | number;
    }
  | { readonly kind: "same"; readonly field: TextFieldName | NumberFieldName; readonly of: Expression }
  | (Radii & { readonly kind: "near"; readonly withOwn: boolean; readonly of: Expression })
  | (Radii & { readonly kind: "sphere"; readonly center: Expression | readonly number[] })
  | (Radii & {
      readonly kind: "cylinder";
      readonly top: number;
      readonly bottom: number;
      readonly of: Expression;
    });
