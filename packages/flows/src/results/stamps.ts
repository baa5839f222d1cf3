// What tells whether a file, a value or a plugin has changed since an earlier run.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export function digest(value: unknown): string {
  return createHash("sha256")
    .update(typeof value === "string" ? value : JSON.stringify(value))
    .digest("hex")
    .slice(0, 32);
}

/** The change time also catches a file that was edited and given its old modification time. */
export function fileStamp(path: string): string {
  try {
    const { size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return `${size} ${mtimeNs} ${ctimeNs}`;
  } catch {
    return "absent";
  }
}

export interface PackageInfo {
  readonly name: string;
  readonly version: string;
  /** Also changes with the module's own text, as while a plugin is being written. */
  readonly stamp: string;
}

const packages = new Map<string, PackageInfo>();

function manifestAbove(path: string): { name?: string; version?: string; main?: unknown; exports?: unknown } {
  const file = join(dirname(path), "package.json");
  if (existsSync(file)) return JSON.parse(readFileSync(file, "utf8")) as object;
  return dirname(path) === path ? {} : manifestAbove(dirname(path));
}

/** The package that a module belongs to. A loose file is its own, with its hash as the version. */
export function packageOf(moduleUrl: string): PackageInfo {
  let info = packages.get(moduleUrl);
  if (!info) {
    const path = fileURLToPath(moduleUrl);
    const { name, version, main, exports } = manifestAbove(path);
    const text = digest(readFileSync(path, "utf8"));
    const published = name !== undefined && version !== undefined && (main ?? exports) !== undefined;
    packages.set(
      moduleUrl,
      (info = {
        name: published ? name : path,
        version: published ? version : text,
        stamp: `${version} ${text}`,
      }),
    );
  }
  return info;
}

/** Enscope's own packages share one version. */
export function enscopeVersion(): string {
  return packageOf(import.meta.url).version;
}
