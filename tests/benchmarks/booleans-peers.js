// Prints the seconds that a library takes to unite the paths of an SVG. See booleans_vs_peers.py.
"use strict";

const fs = require("fs");

/**
 * Unites halves, which is much faster in both libraries than adding one path at a time.
 * @template Path
 * @param {Path[]} paths
 * @param {(a: Path, b: Path) => Path} unite
 * @returns {Path}
 */
function uniteAll(paths, unite) {
  if (paths.length === 1) return paths[0];
  const half = paths.length >> 1;
  return unite(uniteAll(paths.slice(0, half), unite), uniteAll(paths.slice(half), unite));
}

async function main() {
  const [library, file] = process.argv.slice(2);
  const data = [...fs.readFileSync(file, "utf8").matchAll(/ d="([^"]*)"/g)].map((match) => match[1]);
  let paths, unite;
  if (library === "skia") {
    const skia = await require("canvaskit-wasm")();
    paths = data.map((d) => skia.Path.MakeFromSVGString(d));
    unite = (a, b) => skia.Path.MakeFromOp(a, b, skia.PathOp.Union);
  } else {
    const paper = require("paper/dist/paper-core");
    paper.setup([1, 1]);
    paths = data.map((d) => paper.PathItem.create(d));
    unite = (a, b) => a.unite(b, { insert: false });
  }
  const start = performance.now();
  if (!uniteAll(paths, unite)) throw new Error("no result");
  console.log((performance.now() - start) / 1000);
}

main();
