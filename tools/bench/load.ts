// Prints the seconds that the first load of a file in a process takes, without the imports.
import { openEnsemble } from "@enscope/io";

const start = performance.now();
await openEnsemble({ topology: process.argv[2] });
console.log((performance.now() - start) / 1000);
