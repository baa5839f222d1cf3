import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{packages,plugins}/*/src/**/*.test.ts", "e2e/**/*.test.ts"],
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Sibling packages are loaded as users get them: built, and by Node itself.
    server: { deps: { external: [/\/(packages|plugins)\/[^/]+\/dist\//] } },
  },
});
