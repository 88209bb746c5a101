// Puts the page into one file: `node build.js OUTPUT`. `cargo xtask web` fills `generated` first.

import { createHash } from "node:crypto";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

import { build } from "esbuild";

/** @param {string} name */
const local = (name) => fileURLToPath(new URL(name, import.meta.url));

/**
 * @param {string} entry
 * @param {Record<string, string>} define
 */
async function bundle(entry, define) {
  const { outputFiles } = await build({
    entryPoints: [local(entry)],
    bundle: true,
    write: false,
    format: "iife",
    target: "es2023",
    loader: { ".csv": "text" },
    define,
  });
  return outputFiles.map((file) => file.text).join("");
}

const output = process.argv[2];
if (output === undefined) throw new Error("name the file to write");

// Only the generated code that fetches the engine uses its own address, and that is left out.
const worker = await bundle("src/worker.ts", { "import.meta.url": '""' });
const script = await bundle("src/main.tsx", { WORKER_SCRIPT: JSON.stringify(worker) });
const wasm = readFileSync(local("generated/engine_bg.wasm"));

/** @type {Record<string, string>} */
const parts = {
  STYLE: readFileSync(local("src/page.css"), "utf8"),
  ENGINE: gzipSync(wasm, { level: 9 }).toString("base64"),
  SCRIPT: script,
  HASH: createHash("sha256").update(script).digest("base64"),
};
const template = readFileSync(local("src/page.html"), "utf8");
const page = template.replace(/\s*\/\* ([A-Z]+) \*\/\s*/g, (all, name) => parts[name] ?? all);
writeFileSync(`${output}.partial`, page);
renameSync(`${output}.partial`, output);
