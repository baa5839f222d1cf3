import { z } from "@enscope/core";
import type { Content, ResultFolder } from "./result-folder.js";

const RECORD = "derived.json";

const recordSchema = z.object({
  version: z.literal(1),
  files: z.array(
    z.object({ file: z.string(), stamp: z.string(), step: z.string().optional(), key: z.string() }),
  ),
});

type Entry = z.output<typeof recordSchema>["files"][number];

/** The charts, the report and `run.json`: files that are made from results, and are wrong once one of those changes. */
export class DerivedFiles {
  readonly #entries: Map<string, Entry>;

  constructor(readonly folder: ResultFolder) {
    this.#entries = new Map(
      folder.readRecord(RECORD, recordSchema)?.files.map((entry) => [entry.file, entry]),
    );
  }

  /** Whether a file is there, as it was made from `key`. */
  has(file: string, key: string): boolean {
    const entry = this.#entries.get(file);
    return entry?.key === key && this.folder.stamp(file) === entry.stamp;
  }

  /** A file without a `step` is made from all of them. */
  write(file: string, content: Content, key = "", step?: string): void {
    this.#entries.set(file, { file, stamp: this.folder.write(file, content), step, key });
  }

  /** Removes what was made from a step's old result. */
  outdate(id: string): void {
    this.remove(({ step }) => step === undefined || step === id || id.startsWith(`${step}/`));
  }

  remove(outdated: (entry: Entry) => boolean): void {
    for (const entry of [...this.#entries.values()].filter(outdated)) {
      this.folder.remove({ [entry.file]: entry.stamp });
      this.#entries.delete(entry.file);
    }
  }

  save(): void {
    this.folder.writeRecord(RECORD, { version: 1, files: [...this.#entries.values()] });
  }
}
