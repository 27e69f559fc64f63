const { pathToFileURL } = require("node:url");
const { transformSync } = require("esbuild");

exports.process = (source, path) =>
  transformSync(source, {
    loader: path.endsWith(".ts") ? "ts" : "js",
    format: "cjs",
    target: "node24",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": JSON.stringify(pathToFileURL(path).href) },
    sourcemap: "inline",
    sourcefile: path,
  });
