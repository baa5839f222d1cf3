import { register } from "@enscope/core";
import { selfDistances } from "./distances/self-distances.js";

register(import.meta.url, [selfDistances]);

export { selfDistances };
