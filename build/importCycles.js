// Fails if files of src/ import each other in a circle. Types count, and so does import().
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";

const [root = "src"] = process.argv.slice(2);
const files = new Set(
  readdirSync(root, { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => path.join(root, name)),
);

function importsOf(file) {
  return ts
    .preProcessFile(readFileSync(file, "utf8"))
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName }) => path.join(path.dirname(file), fileName))
    .flatMap((base) => [base, `${base}.ts`, `${base}.tsx`, path.join(base, "index.ts")])
    .filter((candidate) => files.has(candidate));
}

const visited = new Set();

function visit(file, importers) {
  if (importers.includes(file)) {
    console.error(`Import cycle: ${[...importers.slice(importers.indexOf(file)), file].join(" → ")}`);
    process.exitCode = 1;
  }
  if (visited.has(file)) return;
  visited.add(file);
  for (const imported of new Set(importsOf(file))) visit(imported, [...importers, file]);
}

for (const file of files) visit(file, []);
