import { chromium } from "playwright-core";
import { findProgram } from "./command.fixture.js";

const executablePath = findProgram(
  "Chromium",
  ["chromium", "chromium-browser", "google-chrome"],
  "--version",
);
const OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
];

export const hasChromium = executablePath !== undefined;

/** It draws WebGL in software. */
export const launchChromium = () =>
  chromium.launch({ executablePath, args: [...OFFLINE, "--enable-unsafe-swiftshader"] });
