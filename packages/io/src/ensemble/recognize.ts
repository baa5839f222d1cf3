import { InputError, listed, type ByteSource, type FormatDefinition } from "@enscope/core";
import { findPlugin, listPlugins } from "@enscope/core/engine";
import { asLatin1, headOf } from "../bytes/open-source.js";

const HEAD_SIZE = 16384;

/** The format that a file's name suggests, if any. A final `.gz` is ignored. */
export function formatByExtension(name: string): FormatDefinition | undefined {
  const extension = /\.([^./\\]+?)(\.gz)?$/.exec(name.toLowerCase())?.[1] ?? "";
  return listPlugins("format").find(({ extensions }) => extensions.includes(extension));
}

/** Content decides first, then the extension; a `named` format overrides both. */
export async function recognize(source: ByteSource, named?: string): Promise<FormatDefinition> {
  if (named !== undefined) return findPlugin("format", named);
  const head = await headOf(source, HEAD_SIZE);
  const formats = listPlugins("format");
  const suggested = formatByExtension(source.name);
  if (suggested?.binary && suggested.recognize(head, "")) return suggested;
  const text = asLatin1(head)
    .replace(/^\xef\xbb\xbf/, "")
    .replace(/\r\n?/g, "\n");
  const fits = (format: FormatDefinition): boolean => format.recognize(head, text);
  const format = suggested && fits(suggested) ? suggested : (formats.find(fits) ?? suggested);
  if (format) return format;
  throw new InputError(
    `The format of ${source.name} is not recognised, by its content or its extension. If it is ` +
      `${listed(
        formats.map(({ name }) => name),
        30,
        "or",
      )}, say so with the ensemble's "format".`,
  );
}
