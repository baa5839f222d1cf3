// Parses what follows a field: texts, patterns, numbers and ranges.
import { RE2JS } from "re2js";
import { InputError } from "../messages/input-error.js";
import type { TextFieldName } from "./fields.js";
import type { Cursor, Token } from "./lexer.js";
import type { Range, TextTest } from "./syntax.js";
import { KEYWORDS, REFUSED } from "./vocabulary.js";

const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;
const WHOLE = new RegExp(`^${NUMBER}$`);
const RANGE = new RegExp(`^(${NUMBER})()(?:[:-](${NUMBER})())?$`);
const RESIDUE_RANGE = /^([-+]?\d+)([A-Za-z]?)(?:[:-]([-+]?\d+)([A-Za-z]?))?$/;
const LONGEST_PATTERN = 2000;

export function seesNumber(cursor: Cursor): boolean {
  return cursor.next.kind === "word" && WHOLE.test(cursor.next.text);
}

export function takeNumber(cursor: Cursor, what = "a number"): number {
  if (!seesNumber(cursor)) throw cursor.missing(what);
  return Number(cursor.take().text);
}

function refuseKeyword(cursor: Cursor): void {
  const { kind, text } = cursor.next;
  if (kind === "word" && text.length > 1 && (KEYWORDS.includes(text) || REFUSED.has(text))) {
    throw cursor.error(
      `"${text}" is a keyword among the values. Put "and" or "or" before it, or quote it if it is a value.`,
    );
  }
}

/** RE2 matches in linear time, so no pattern can hang a run. */
function compile(cursor: Cursor, token: Token, pattern: string, ignoreCase: boolean): RE2JS {
  if (pattern.length > LONGEST_PATTERN)
    throw cursor.error(`a pattern may have ${LONGEST_PATTERN} characters at most.`, token);
  try {
    return RE2JS.compile(pattern, ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
  } catch (error) {
    const reason = error instanceof Error ? error.message.replace("error parsing regexp: ", "") : "";
    throw cursor.error(`this is no valid pattern (${reason}). For the exact text, use single quotes.`, token);
  }
}

function wildcardPattern(text: string): string {
  return text.replace(/\[(!?)([^\]]+)\]|./gu, (whole, negated?: string, members?: string) => {
    if (members !== undefined) return `[${negated ? "^" : ""}${members.replace(/[\\^[]/g, "\\$&")}]`;
    return whole === "*" ? ".*" : whole === "?" ? "." : RE2JS.quote(whole);
  });
}

/** Tests a whole text against a pattern with `*`, `?` and `[ABC]`. */
export function wildcardTest(pattern: string): TextTest {
  try {
    const compiled = RE2JS.compile(wildcardPattern(pattern));
    return (text) => text === pattern || compiled.matches(text);
  } catch {
    throw new InputError(`"${pattern}" is no valid pattern. Check what stands between its square brackets.`);
  }
}

export function takeText(cursor: Cursor, field: TextFieldName): TextTest {
  if (!cursor.seesValue()) throw cursor.missing("a value");
  refuseKeyword(cursor);
  const token = cursor.take();
  const ignoreCase = field === "element";
  const equal: TextTest = (text) =>
    ignoreCase ? text.toLowerCase() === token.text.toLowerCase() : text === token.text;
  const special = token.kind === "word" ? /[*?[]/ : /[^\w' -]/;
  if (token.kind === "single-quoted" || !special.test(token.text)) return equal;
  const pattern = compile(
    cursor,
    token,
    token.kind === "word" ? wildcardPattern(token.text) : token.text,
    ignoreCase,
  );
  return (text) => equal(text) || pattern.matches(text);
}

/** The regular expression after `=~`, which is anchored at the start only. */
export function takeStartPattern(cursor: Cursor, field: TextFieldName): TextTest {
  if (!cursor.seesValue()) throw cursor.missing("a regular expression");
  const token = cursor.take();
  const pattern = compile(cursor, token, token.text, field === "element");
  return (text) => pattern.matcher(text).lookingAt();
}

function takeSpan(cursor: Cursor, withCodes: boolean): Range {
  refuseKeyword(cursor);
  const { kind, text } = cursor.next;
  const match = kind === "word" ? ((withCodes ? RESIDUE_RANGE.exec(text) : null) ?? RANGE.exec(text)) : null;
  if (!match && text.includes(",")) throw cursor.error("numbers are separated by blanks, not commas.");
  if (!match) throw cursor.missing("a number or range");
  cursor.take();
  const [, low, lowCode, high = low, highCode = lowCode] = match;
  return { low: Number(low), high: Number(high), lowCode, highCode };
}

export function takeRange(cursor: Cursor, withCodes: boolean): Range {
  const first = cursor.next;
  let range = takeSpan(cursor, withCodes);
  if (cursor.skip("to", ":", "-")) {
    const { high, highCode } = takeSpan(cursor, withCodes);
    range = { ...range, high, highCode };
  }
  const { low, high, lowCode, highCode } = range;
  if (low > high || (low === high && highCode !== "" && lowCode > highCode)) {
    throw cursor.error("this range runs backwards. Write the lower end first.", first);
  }
  return range;
}
