import { z } from "zod";
import { InputError } from "../messages/input-error.js";
import { listed, suggestion } from "../messages/phrases.js";

type Issue = z.core.$ZodIssue;

export type Path = readonly PropertyKey[];

/** What is wrong with a value, and where. With `ofKey`, the fault is the last key of the path and not its value. */
export interface Problem {
  readonly path: Path;
  readonly message: string;
  readonly ofKey: boolean;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "a map of keys and values",
  record: "a map of keys and values",
};

/** Each message is the end of a sentence that starts with the option's name. */
function phrase(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}`;
    case "invalid_value":
      return `must be ${listed(issue.values.map(String), 30, "or")}`;
    case "too_small":
      if (issue.origin === "string" || (issue.origin === "array" && issue.minimum === 1))
        return "must not be empty";
      if (issue.origin === "array") return `must have at least ${issue.minimum} items`;
      return `must be ${issue.inclusive ? "at least" : "more than"} ${issue.minimum}`;
    case "too_big":
      if (issue.origin === "array") return `must have at most ${issue.maximum} items`;
      return `must be ${issue.inclusive ? "at most" : "less than"} ${issue.maximum}`;
    case "unrecognized_keys":
      return suggestion(
        issue.keys[0],
        issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [],
      );
    default:
      return undefined;
  }
}

/** Goes into the alternative of a union that the user most likely meant, or else says what each would take. */
function innermost(issues: readonly Issue[]): Issue {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  if (issue.code === "invalid_key") return { ...issue.issues[0], path: issue.path };
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return issue;
  const alternatives = issue.errors.map(innermost);
  const meant = alternatives.find(
    ({ code, path }) => path.length > 0 || !["invalid_type", "invalid_value"].includes(code),
  );
  if (meant) return { ...meant, path: [...issue.path, ...meant.path] };
  const wanted = new Set(alternatives.map(({ message }) => message.replace("must be ", "")));
  return {
    code: "invalid_type",
    expected: "",
    path: issue.path,
    message: `must be ${[...wanted].join(", or ")}`,
  };
}

function valueAt(value: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (inner, key) => (inner instanceof Object ? Reflect.get(inner, key) : undefined),
    value,
  );
}

function problemOf(issue: Issue, whole: unknown): Problem {
  if (issue.code === "unrecognized_keys") {
    return {
      path: [...issue.path, issue.keys[0]],
      message: `"${issue.keys[0]}" is not known here. ${issue.message}`,
      ofKey: true,
    };
  }
  const { path } = issue;
  const key = path.findLast((part) => typeof part === "string");
  const subject =
    key === undefined ? "This" : `${typeof path.at(-1) === "number" ? "An item of " : ""}"${key}"`;
  if (issue.code === "custom")
    return {
      path,
      message: key === undefined ? issue.message : `${subject}: ${issue.message}`,
      ofKey: false,
    };
  const value = valueAt(whole, path);
  if (value === undefined)
    return { path, message: `${subject} is required, and ${issue.message}.`, ofKey: false };
  const shown = value === null ? "empty" : typeof value === "number" ? String(value) : JSON.stringify(value);
  return {
    path,
    message: `${subject} ${issue.message}${shown.length < 60 ? `, but is ${shown}` : ""}.`,
    ofKey: false,
  };
}

/** The value with its defaults filled in. `fail` turns its first problem into the error to throw. */
export function checked<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  fail: (problem: Problem) => Error = ({ message }) => new InputError(message),
): z.output<Schema> {
  const result = schema.safeParse(value, { error: phrase, jitless: true });
  if (result.success) return result.data;
  throw fail(problemOf(innermost(result.error.issues), value));
}
