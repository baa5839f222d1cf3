import { nearestName } from "../messages/phrases.js";
import type { TextFieldName } from "./fields.js";
import { Cursor, type Token } from "./lexer.js";
import type { Comparator, Expression, Quantity, Radii } from "./syntax.js";
import { seesNumber, takeNumber, takeRange, takeStartPattern, takeText } from "./values.js";
import {
  COMPARATORS,
  KEYWORDS,
  NUMBER_SPELLINGS,
  REFUSED,
  SHARED_SPELLINGS,
  TEXT_SPELLINGS,
  WORD_SPELLINGS,
} from "./vocabulary.js";

export interface ParsedSelection {
  readonly expression: Expression;
  /** About readings that differ between programs. */
  readonly warnings: readonly string[];
}

const DEEPEST_NESTING = 200;

/** Checks a selection's syntax. A fault is an `InputError` that points at its column. */
export function parseSelection(text: string): ParsedSelection {
  const parser = new Parser(text);
  const expression = parser.union();
  const { next } = parser;
  if (next.kind !== "end") {
    const lower = next.text.toLowerCase();
    if (parser.sees(")")) throw parser.error("this parenthesis closes nothing.");
    if (lower === "and" || lower === "or") throw parser.error(`write "${lower}" in lower case.`);
    throw parser.missing('"and" or "or"');
  }
  return { expression, warnings: parser.warnings };
}

function joined(kind: "and" | "or", terms: Expression[]): Expression {
  return terms.length === 1 ? terms[0] : { kind, terms };
}

class Parser extends Cursor {
  readonly warnings: string[] = [];
  #depth = 0;

  union(): Expression {
    const terms: Expression[] = [];
    const reading: string[] = [];
    let differs = false;
    do {
      const start = this.position;
      const factors = [this.#term()];
      while (this.skip("and", "&&")) factors.push(this.#term());
      reading.push(factors.length > 1 ? `(${this.textFrom(start)})` : this.textFrom(start));
      differs ||= factors.length > 1 && terms.length > 0;
      terms.push(joined("and", factors));
    } while (this.skip("or", "||"));
    if (differs) this.#warnOfReading(reading.join(" or "), "MDAnalysis reads it from left to right");
    return joined("or", terms);
  }

  #warnOfReading(reading: string, reason: string): void {
    this.warnings.push(
      `A selection is read as "${reading}"; ${reason}. Add parentheses to say which you mean.`,
    );
  }

  #term(): Expression {
    if (++this.#depth > DEEPEST_NESTING)
      throw this.error(`a selection may be nested ${DEEPEST_NESTING} deep at most.`);
    const term = this.#unnestedTerm();
    this.#depth--;
    return term;
  }

  #unnestedTerm(): Expression {
    if (this.skip("not", "!")) return { kind: "not", of: this.#term() };
    if (this.skipKeyword("global")) return this.#term();
    if (this.skip("(")) {
      const inner = this.union();
      if (!this.skip(")")) throw this.missing("a closing parenthesis");
      return inner;
    }
    if (this.next.kind !== "word" || !this.seesValue()) throw this.missing("a keyword");
    const keyword = this.next.text.toLowerCase();
    if (this.skipKeyword("prop") || keyword === "abs" || NUMBER_SPELLINGS.has(keyword) || seesNumber(this)) {
      return this.#numberTerm();
    }
    const token = this.take();
    const [word, field] = [WORD_SPELLINGS.get(keyword), TEXT_SPELLINGS.get(keyword)];
    if (word) return { kind: "word", word };
    if (field) return this.#textTerm(field, keyword);
    return this.#spatialTerm(keyword) ?? this.#otherTerm(keyword) ?? this.#refuse(token);
  }

  #refuse(token: Token, known = KEYWORDS): never {
    const reason = REFUSED.get(token.text.toLowerCase());
    if (reason) throw this.error(`"${token.text}" ${reason}`, token);
    const nearest = nearestName(token.text, known);
    const advice = nearest
      ? `Did you mean "${nearest}"?`
      : 'A value needs its field in front, as in "name CA".';
    throw this.error(`"${token.text}" is no keyword here. ${advice}`, token);
  }

  #textTerm(field: TextFieldName, spelling: string): Expression {
    if (this.skip("=~")) return { kind: "text", field, tests: [takeStartPattern(this, field)] };
    const negated = this.skip("!=", "ne");
    const single = negated || this.skip("==", "eq");
    const first = this.next;
    const tests = [takeText(this, field)];
    while (!single && this.seesValue()) tests.push(takeText(this, field));
    let term: Expression = { kind: "text", field, tests };
    if (spelling === "chainid" && /^\d+$/.test(first.text))
      term = { kind: "chain-label", label: first.text, of: term };
    return negated ? { kind: "not", of: term } : term;
  }

  #operand(): Quantity | number {
    if (seesNumber(this)) return takeNumber(this);
    const absolute = this.skipKeyword("abs");
    const field = this.next.kind === "word" ? NUMBER_SPELLINGS.get(this.next.text.toLowerCase()) : undefined;
    if (!field) throw this.missing("a number or a number field");
    this.take();
    return { field, absolute };
  }

  #comparator(): Comparator | undefined {
    return this.sees(...COMPARATORS.keys()) ? COMPARATORS.get(this.take().text) : undefined;
  }

  #numberTerm(): Expression {
    const first = this.next;
    let left = this.#operand();
    const terms: Expression[] = [];
    for (let comparator; (comparator = this.#comparator());) {
      const right = this.#operand();
      if (typeof left === "number" && typeof right === "number")
        throw this.error("a comparison needs a field.", first);
      terms.push({ kind: "compare", left, comparator, right });
      left = right;
    }
    if (terms.length > 0) return joined("and", terms);
    if (typeof left === "number")
      throw this.error('a number needs its field in front, as in "resid 5".', first);
    const ranges = [takeRange(this, left.field === "resid")];
    while (this.seesValue()) ranges.push(takeRange(this, left.field === "resid"));
    return { kind: "ranges", quantity: left, ranges };
  }

  /** Everything up to the end or the enclosing parenthesis. The word that takes it is at `start`. */
  #rest(start: number): Expression {
    const head = this.textFrom(start);
    const from = this.position;
    const rest = this.union();
    let depth = 0;
    const surprising = this.tokens.slice(from, this.position).some(({ kind, text }) => {
      if (kind === "sign") depth += Number(text === "(") - Number(text === ")");
      return depth === 0 && (kind === "word" || kind === "sign") && ["and", "or", "&&", "||"].includes(text);
    });
    if (surprising) {
      this.#warnOfReading(
        `${head} (${this.textFrom(from)})`,
        `"${this.tokens[start].text}" takes everything to its right`,
      );
    }
    return rest;
  }

  #radius(): number {
    const token = this.next;
    const radius = takeNumber(this, "a radius");
    if (radius < 0) throw this.error("a radius cannot be negative.", token);
    return radius;
  }

  #radii(layer: boolean): Radii {
    const token = this.next;
    const [inner, outer] = [layer ? this.#radius() : -1, this.#radius()];
    if (inner > outer) throw this.error("these radii run backwards. Write the inner one first.", token);
    return { inner, outer };
  }

  #spatialTerm(keyword: string): Expression | undefined {
    const start = this.position - 1;
    const layer = keyword.endsWith("layer");
    switch (keyword) {
      case "around":
      case "isolayer":
        return { kind: "near", ...this.#radii(layer), withOwn: false, of: this.#rest(start) };
      case "within":
      case "pbwithin":
      case "exwithin": {
        const radii = this.#radii(false);
        if (!this.skip("of")) throw this.missing('"of"');
        return { kind: "near", ...radii, withOwn: keyword !== "exwithin", of: this.#rest(start) };
      }
      case "sphzone":
      case "sphlayer":
        return { kind: "sphere", ...this.#radii(layer), center: this.#rest(start) };
      case "point":
        return {
          kind: "sphere",
          center: [takeNumber(this), takeNumber(this), takeNumber(this)],
          ...this.#radii(false),
        };
      case "cyzone":
      case "cylayer": {
        const radii = this.#radii(layer);
        const token = this.next;
        const [top, bottom] = [takeNumber(this, "the upper height"), takeNumber(this, "the lower height")];
        if (top < bottom) throw this.error("these heights run backwards. Write the upper one first.", token);
        return { kind: "cylinder", ...radii, top, bottom, of: this.#rest(start) };
      }
      default:
        return undefined;
    }
  }

  #otherTerm(keyword: string): Expression | undefined {
    switch (keyword) {
      case "bonded":
        return { kind: "bonded", of: this.#rest(this.position - 1) };
      case "byres":
        return { kind: "same", field: "resindex", of: this.union() };
      case "same": {
        if (this.next.kind !== "word") throw this.missing("a field");
        const token = this.take();
        const field =
          SHARED_SPELLINGS.get(token.text.toLowerCase()) ?? this.#refuse(token, [...SHARED_SPELLINGS.keys()]);
        if (!this.skip("as")) throw this.missing('"as"');
        return { kind: "same", field, of: this.union() };
      }
      case "group":
        if (!this.seesValue()) throw this.missing("a group's name");
        return { kind: "group", name: this.take().text };
      case "atom":
        return joined("and", [
          { kind: "text", field: "segid", tests: [takeText(this, "segid")] },
          { kind: "ranges", quantity: { field: "resid", absolute: false }, ranges: [takeRange(this, true)] },
          { kind: "text", field: "name", tests: [takeText(this, "name")] },
        ]);
      default:
        return undefined;
    }
  }
}
