import { existsSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { digest, writeWhole } from "@enscope/flows/engine";
import { printWarning } from "../output/text.js";

export const SAVED_PIPELINE = "pipeline.yaml";

const header = (body: string): string =>
  `# The pipeline that a command ran (checksum ${digest(body).slice(0, 8)}). Edit it, and run it with "enscope run".\n`;

/** A file that someone has written or edited is moved aside, never replaced. */
function keepEdited(out: string): void {
  const path = join(out, SAVED_PIPELINE);
  if (!existsSync(path)) return;
  const text = readFileSync(path, "utf8");
  if (text.startsWith(header(text.slice(text.indexOf("\n") + 1)))) return;
  let number = 1;
  while (existsSync(join(out, `pipeline-${number}.yaml`))) number++;
  renameSync(path, join(out, `pipeline-${number}.yaml`));
  printWarning(`${path} was edited, so it is kept as pipeline-${number}.yaml.`);
}

export async function savePipeline(pipeline: object, out: string): Promise<void> {
  const { stringify } = await import("yaml");
  const body = stringify(pipeline, { lineWidth: 0, aliasDuplicateObjects: false });
  keepEdited(out);
  writeWhole(join(out, SAVED_PIPELINE), header(body) + body);
}
