import type { z } from "zod";

/** What every kind of plugin says about itself. Help, validation and the reference are made from it. */
export interface Description<Schema extends z.ZodType = z.ZodObject> {
  /** In kebab-case. */
  readonly name: string;
  /** One line. */
  readonly summary: string;
  /** Give each option a `.describe()`, and a `.meta({ unit })` if it has a unit. */
  readonly options: Schema;
  /** The papers that a user of this should cite. */
  readonly cite?: readonly string[];
}

/** Checks a definition's name, and makes an unknown option an error. */
export function described<D extends Description, Kind extends string>(
  kind: Kind,
  definition: D,
): D & { readonly kind: Kind } {
  if (!/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(definition.name)) {
    throw new Error(`The ${kind} "${definition.name}" needs a name in kebab-case, such as "my-step".`);
  }
  return { kind, ...definition, options: definition.options.strict() };
}
