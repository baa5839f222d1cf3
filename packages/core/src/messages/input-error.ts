/**
 * The user's input is wrong. The message names the file, the place and the remedy; the command prints it
 * without a stack trace and exits with status 2.
 */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** Also true for an `InputError` that came from another thread, or from another copy of this package. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === "InputError";
}

/** An `InputError` with its place in front; any other error as it is. */
export function placed(place: string, error: unknown): unknown {
  return isInputError(error) ? new InputError(`${place}: ${error.message}`) : error;
}

export type Warn = (message: string) => void;
