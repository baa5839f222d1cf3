import { isInputError } from "@enscope/core";
import { CommanderError } from "commander";
import { createProgram } from "./program.js";

// Ending through `exit` removes the files that are half written.
process.once("SIGINT", () => process.exit(130));
process.once("SIGTERM", () => process.exit(143));
// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

try {
  const words = process.argv.slice(2);
  await createProgram(words).parseAsync(words, { from: "user" });
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (isInputError(error)) {
    console.error(`error: ${error.message}`);
    process.exitCode = 2;
  } else {
    console.error("Enscope failed for a reason that is not your input. Please report this:\n", error);
    process.exitCode = 1;
  }
}
