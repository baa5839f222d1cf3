import type { Ensemble } from "../ensemble/ensemble.js";
import { InputError, type Warn } from "../messages/input-error.js";
import { suggestion } from "../messages/phrases.js";
import type { ExecutorDefinition } from "./executor.js";
import type { FlowDefinition } from "./flow.js";
import type { ByteSource, FileInput, FormatDefinition } from "./format.js";
import type { StepDefinition } from "./step.js";
import type { TransformDefinition } from "./transform.js";

/** Names are unique within each of these. */
interface Shelves {
  step: StepDefinition | FlowDefinition;
  format: FormatDefinition;
  transform: TransformDefinition;
  executor: ExecutorDefinition;
}

export type Definition = Shelves[keyof Shelves];

/** How files are reached. `@enscope/io` provides it when it is loaded. */
export interface Host {
  open(file: FileInput): Promise<ByteSource>;
  /** The files that a path or glob names, in natural order. None is an error. */
  findFiles(pattern: string): Promise<string[]>;
  openStructure(path: string, warn: Warn): Promise<Ensemble>;
}

interface Registry {
  readonly definitions: Map<string, { readonly definition: Definition; readonly module: string }>;
  host?: Host;
}

// One registry for all copies of this package in a thread, since a plugin may bring its own copy.
const shared = globalThis as { [key: symbol]: Registry | undefined };
const registry: Registry = (shared[Symbol.for("enscope.registry")] ??= { definitions: new Map() });

function shelfOf({ kind }: Definition): keyof Shelves {
  return kind === "format" || kind === "transform" || kind === "executor" ? kind : "step";
}

/**
 * Makes steps, formats, transforms and executors known by name. Call it at the top level of a module, with
 * `import.meta.url`: worker threads load that module to find them.
 */
export function register(
  module: string,
  plugins: readonly (Definition | { readonly definition: Definition })[],
): void {
  for (const plugin of plugins) {
    const definition = "definition" in plugin ? plugin.definition : plugin;
    const key = `${shelfOf(definition)} ${definition.name}`;
    const earlier = registry.definitions.get(key);
    if (earlier && earlier.definition !== definition) {
      throw new InputError(
        `Both ${earlier.module} and ${module} define the ${shelfOf(definition)} "${definition.name}". Remove or rename one.`,
      );
    }
    if (!earlier) registry.definitions.set(key, { definition, module });
  }
}

export function listPlugins<Shelf extends keyof Shelves>(shelf: Shelf): Shelves[Shelf][] {
  const all = [...registry.definitions.values()].map(({ definition }) => definition);
  return all.filter((definition): definition is Shelves[Shelf] => shelfOf(definition) === shelf);
}

export function findPlugin<Shelf extends keyof Shelves>(shelf: Shelf, name: string): Shelves[Shelf] {
  const entry = registry.definitions.get(`${shelf} ${name}`);
  if (entry) return entry.definition as Shelves[Shelf];
  const names = listPlugins(shelf).map((definition) => definition.name);
  throw new InputError(`There is no ${shelf} "${name}". ${suggestion(name, names)}`);
}

/** The URL of the module that registered a definition. */
export function moduleOf(definition: Definition): string {
  const entry = registry.definitions.get(`${shelfOf(definition)} ${definition.name}`);
  if (!entry) throw new Error(`"${definition.name}" is not registered.`);
  return entry.module;
}

export function provideHost(provided: Host): void {
  registry.host = provided;
}

export function host(): Host {
  if (!registry.host) throw new Error('To read files, import "@enscope/io" first.');
  return registry.host;
}
