import { locatePath, matchPaths, openPath } from "#disk";
import { InputError, type ByteSource, type FileInput } from "@enscope/core";
import { contentSource } from "./content-source.js";
import { fromUtf16, gunzipped } from "./converted-source.js";

/** Beginnings of files that cannot be read, with the reason and the remedy. */
const REFUSALS: readonly (readonly [RegExp, string])[] = [
  [/^$/, "is empty. Check that the program that writes it has run"],
  [/^version https:\/\/git-lfs/, 'is a Git LFS pointer, not the data. Fetch the data with "git lfs pull"'],
  [/^\x89HDF/, 'is NetCDF-4 (HDF5). Convert it to classic NetCDF, as with "nccopy -k 64-bit-offset"'],
  [/^BZh[1-9]/, 'is packed with bzip2. Unpack it with "bunzip2"; only gzip is read directly'],
  [/^\xfd7zXZ/, 'is packed with xz. Unpack it with "unxz"; only gzip is read directly'],
  [/^\x28\xb5\x2f\xfd/, 'is packed with Zstandard. Unpack it with "unzstd"; only gzip is read directly'],
  [
    /^PK[^\n -~]{2}|^\xd0\xcf.\xe0/,
    "is a zip archive or an office file. Unpack it, or save it as CSV or plain text",
  ],
  [/^\xff\xfe\0\0|^\0\0\xfe\xff/, "is in the encoding UTF-32. Save it as UTF-8"],
];

export async function headOf(source: ByteSource, length: number): Promise<Uint8Array> {
  const head = new Uint8Array(length);
  return head.subarray(0, await source.read(0, head));
}

/** One character for each byte. */
export function asLatin1(bytes: Uint8Array): string {
  return Reflect.apply(String.fromCharCode, undefined, bytes) as string;
}

async function converted(source: ByteSource, mayBePacked: boolean): Promise<ByteSource> {
  const head = asLatin1(await headOf(source, 32));
  if (mayBePacked && head.charCodeAt(0) === 0x1f && head[1] === "\x8b")
    return converted(gunzipped(source), false);
  const refusal = REFUSALS.find(([pattern]) => pattern.test(head));
  if (refusal) throw new InputError(`${source.name} ${refusal[1]}.`);
  if (/^\xff\xfe|^([\s -~]\0){4}/.test(head)) return fromUtf16(source, "utf-16le");
  if (/^\xfe\xff|^(\0[\s -~]){4}/.test(head)) return fromUtf16(source, "utf-16be");
  return source;
}

/** Opens a file, undoing gzip and UTF-16. */
export async function openSource(file: FileInput): Promise<ByteSource> {
  const source = typeof file === "string" ? await openPath(file) : contentSource(file.name, file.content);
  return converted(source, true).finally(() => source.release());
}

export async function withSource<T>(file: FileInput, use: (source: ByteSource) => Promise<T>): Promise<T> {
  const source = await openSource(file);
  return use(source).finally(() => source.release());
}

/** Orders `prod2` before `prod10`, and does not depend on the machine's language. */
function naturally(a: string, b: string): number {
  const [x, y] = [a, b].map((path) => path.replace(/\d+/g, (digits) => digits.padStart(24, "0")) + path);
  return Number(x > y) - Number(x < y);
}

/** The files that a path or glob names, from a folder, in natural order. */
export async function matchFiles(pattern: string, folder = ""): Promise<string[]> {
  return (await matchPaths(pattern, folder)).sort(naturally);
}

/** As `matchFiles`, but none is an error. */
export async function findFiles(pattern: string, folder = ""): Promise<string[]> {
  const files = await matchFiles(pattern, folder);
  if (files.length > 0) return files;
  const place = locatePath(pattern, folder);
  throw new InputError(
    `${/[*?]/.test(pattern) ? `No file matches ${place}` : `The file ${place} does not exist`}. Check the path.`,
  );
}
