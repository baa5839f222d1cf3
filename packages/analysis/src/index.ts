import { register } from "@enscope/core";
import { kmeans } from "./clustering/kmeans.js";
import { divergence } from "./divergence/divergence.js";
import { selectFeatures } from "./divergence/select-features.js";
import { pca } from "./reducers/pca.js";
import { representatives } from "./structures/representatives.js";

register(import.meta.url, [pca, kmeans, representatives, divergence, selectFeatures]);

export { divergence, kmeans, pca, representatives, selectFeatures };
