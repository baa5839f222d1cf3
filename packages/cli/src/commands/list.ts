import { listPlugins, type Definition } from "@enscope/core/engine";
import { Argument, type Command } from "commander";
import { aligned } from "../output/text.js";

const HEADINGS: Readonly<Record<Definition["kind"], string>> = {
  flow: "Flows: whole jobs",
  featurizer: "Featurizers: frames in, numbers out",
  reducer: "Reducers: many columns to a few",
  clusterer: "Clusterers: rows to states",
  analysis: "Analyses",
  transform: "Transforms: for an ensemble's frames",
  format: "Formats",
  executor: "Executors: where the work is done",
};

function summaryOf(definition: Definition): string {
  if (definition.kind !== "format") return definition.summary;
  return `${definition.summary} (${definition.extensions.map((extension) => `.${extension}`).join(" ")})${definition.writer ? "; also written" : ""}`;
}

export function addList(program: Command): void {
  program
    .command("list")
    .description("Lists the steps, transforms and formats that are installed")
    .addArgument(new Argument("[kind]", "only those of this kind").choices(Object.keys(HEADINGS)))
    .action((only?: string) => {
      const all: Definition[] = [
        ...listPlugins("step"),
        ...listPlugins("transform"),
        ...listPlugins("format"),
        ...listPlugins("executor"),
      ];
      const groups = Object.entries(HEADINGS).flatMap(([kind, heading]) => {
        const own = all
          .filter((definition) => definition.kind === kind && (only ?? kind) === kind)
          .sort((a, b) => (a.name < b.name ? -1 : 1));
        return own.length > 0
          ? [`${heading}\n${aligned(own.map((definition) => [definition.name, summaryOf(definition)]))}`]
          : [];
      });
      console.log(groups.join("\n\n"));
    });
}
