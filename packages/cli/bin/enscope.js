#!/usr/bin/env node

// A run is often over in seconds. On Node 20, optimising the kernels sooner and JavaScript later saves an eighth of it.
if (process.versions.v8.startsWith("11.3.")) {
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString("--interrupt-budget=400000");
  setFlagsFromString("--wasm-tiering-budget=100000");
}
await import("../dist/index.js");
