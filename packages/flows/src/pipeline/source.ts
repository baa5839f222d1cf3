// Reads a pipeline file, and finds the line and column of any part of it.
import { dirname } from "node:path";
import { InputError, type ByteSource } from "@enscope/core";
import type { Path } from "@enscope/core/engine";
import { decodeText, encodingWarning, withSource } from "@enscope/io/engine";
import { realPath } from "../results/result-folder.js";
import type { YamlDocument } from "./yaml-document.js";

const LARGEST_FILE = 4 << 20;

/** A pipeline that is not checked yet. */
export interface PipelineSource {
  readonly data: unknown;
  /** The folder that its paths start from. */
  readonly folder: string;
  readonly warnings?: readonly string[];
  /** Says where a part of it stands, for a message; empty if that cannot be said. */
  locate(path: Path, ofKey: boolean): Promise<string>;
}

/** A fault in a pipeline, at a place that is looked up only when it is reported. */
export class PipelineFault extends InputError {
  constructor(
    message: string,
    readonly path: Path,
    readonly ofKey = false,
  ) {
    super(message);
  }
}

export async function located(source: PipelineSource, error: unknown): Promise<unknown> {
  if (!(error instanceof PipelineFault)) return error;
  const place = await source.locate(error.path, error.ofKey);
  return new InputError(place === "" ? error.message : `${place}: ${error.message}`);
}

async function textOf(source: ByteSource, warnings: string[]): Promise<string> {
  const bytes = new Uint8Array(Math.min(LARGEST_FILE, source.size ?? Infinity) + 1);
  const length = await source.read(0, bytes);
  if (length > LARGEST_FILE)
    throw new InputError(
      `${source.name} is larger than the 4 MB that a pipeline file may have. Check that it is the right file.`,
    );
  const guessed = (): number => warnings.push(encodingWarning(source.name));
  return decodeText(bytes.subarray(0, length), guessed).replace(/\r\n?/g, "\n");
}

/**
 * JSON is read without loading the YAML parser, which takes a tenth of a second, unless `JSON.parse` would lose
 * something: a repeated key, or the order of keys that are whole numbers.
 */
function plainJson(text: string): unknown {
  // The YAML reader refuses deep nesting, and sooner.
  if (/(?:[[{]\s*){32}/.test(text)) return undefined;
  let members = 0;
  try {
    const data: unknown = JSON.parse(text, function (this: unknown, key, value: unknown) {
      if (!Array.isArray(this)) members += /^\d+$/.test(key) ? NaN : 1;
      return value;
    });
    const colons = text.replace(/"(?:[^"\\]|\\.)*"/g, "").split(":").length - 1;
    return colons === members - 1 ? data : undefined;
  } catch {
    return undefined;
  }
}

/** A value in YAML, as given on a command line. */
export async function parseInline(text: string): Promise<unknown> {
  const { YamlDocument } = await import("./yaml-document.js");
  return new YamlDocument(text, text).data();
}

export async function readPipeline(path: string): Promise<PipelineSource> {
  const warnings: string[] = [];
  const { name, text } = await withSource(path, async (source) => ({
    name: source.name,
    text: await textOf(source, warnings),
  }));
  let parsing: Promise<YamlDocument> | undefined;
  const document = (): Promise<YamlDocument> =>
    (parsing ??= import("./yaml-document.js").then(({ YamlDocument }) => new YamlDocument(name, text)));
  return {
    data: plainJson(text) ?? (await document()).data(),
    folder: realPath(dirname(path)),
    warnings,
    locate: async (part, ofKey) => (await document()).locate(part, ofKey),
  };
}
