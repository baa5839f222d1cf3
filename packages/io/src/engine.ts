// Shared by Enscope's own packages, which are released together. This is not public: it may change in any release.
import "./index.js";

export { findFiles, matchFiles, openSource, withSource } from "./bytes/open-source.js";
export { ensembleSettings, useSchema } from "./ensemble/ensemble-options.js";
export { loadEnsemble, type EngineContext, type TopologyFile } from "./ensemble/open-ensemble.js";
export { indexFile, type IndexedFile } from "./ensemble/index-file.js";
export { formatByExtension, recognize } from "./ensemble/recognize.js";
export { indexGroupText } from "./formats/ndx.js";
export { csvPieces } from "./tables/csv-writer.js";
export { npyPieces } from "./tables/npy.js";
export { decodeText, encodingWarning } from "./text/line-reader.js";
