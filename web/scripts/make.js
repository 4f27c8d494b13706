// Builds the playground, the page of a language, or the module.

import { execFileSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, parse, resolve } from "node:path";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

import { examples } from "./examples.js";

const USAGE = `usage: web/make playground [FOLDER]
       web/make page MODEL FOLDER [--title TEXT] [--credit TEXT]
       web/make module`;
/** It marks a folder as ours, so that a page of the user's own is never replaced. */
const ENGINE = "engine.js";

const web = resolve(import.meta.dirname, "..");
const root = resolve(web, "..");

/** @type {(path: string, content: string | Uint8Array) => void} */
function writeWhole(path, content) {
  writeFileSync(`${path}.partial`, content);
  renameSync(`${path}.partial`, path);
}

/** @type {(profile: "web" | "playground") => Buffer} */
function builtWasm(profile) {
  const target = "wasm32-unknown-unknown";
  const features = profile === "playground" ? ["--features", "playground"] : [];
  const options = ["--package", "lemmaton-web", "--profile", profile, "--target", target, ...features];
  // Messages of the module name source files. They should not name the folders of whoever built it.
  const flags = [`--remap-path-prefix=${homedir()}=~`, "-Ctarget-feature=+simd128"];
  const env = { ...process.env, CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f") };
  const folder = join(root, "target");
  execFileSync("cargo", ["build", "--quiet", "--target-dir", folder, ...options], { cwd: root, env, stdio: "inherit" });
  return readFileSync(join(folder, target, profile, "lemmaton_web.wasm"));
}

/** @type {(entry: string, options?: import("esbuild").BuildOptions) => string} */
function bundled(entry, options = {}) {
  const built = buildSync({
    entryPoints: [join(web, "lib", entry)],
    bundle: true,
    minify: true,
    ...options,
    write: false,
  });
  return built.outputFiles.map((file) => file.text).join("");
}

/** @type {(bytes: Buffer) => string} */
function packed(bytes) {
  return gzipSync(bytes, { level: 9 }).toString("base64");
}

/** @type {(page: string, folder: string, wasm: Buffer, constants?: Record<string, string>) => void} */
function writePage(page, folder, wasm, constants = {}) {
  mkdirSync(folder, { recursive: true });
  const define = { ...constants, WORKER_SOURCE: JSON.stringify(bundled("shared/worker.ts")) };
  writeWhole(join(folder, ENGINE), `const lemmatonEngine = "${packed(wasm)}";\n`);
  writeWhole(join(folder, "main.js"), bundled(`${page}/main.ts`, { define }));
  writeWhole(join(folder, "style.css"), bundled(`${page}/style.css`));
  writeWhole(join(folder, "index.html"), readFileSync(join(web, "lib", page, "index.html")));
  console.log(`Open ${join(folder, "index.html")}`);
}

/** @type {(folder: string) => void} */
function refuseOthersFiles(folder) {
  const taken = ["index.html", "main.js", "model.js", "style.css"].find((name) => existsSync(join(folder, name)));
  if (taken && !existsSync(join(folder, ENGINE))) {
    throw new Error(`${join(folder, taken)} would be replaced; choose another folder`);
  }
}

/** @type {(model: string) => Buffer} */
function modelBytes(model) {
  if (model.endsWith(".lmt")) {
    return readFileSync(model);
  }
  const folder = mkdtempSync(join(tmpdir(), "lemmaton-"));
  try {
    const output = join(folder, "model.lmt");
    execFileSync(process.env.LEMMATON ?? "lemmaton", ["convert", model, "-o", output], { stdio: "inherit" });
    return readFileSync(output);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** @type {() => void} */
function writeModule() {
  const folder = join(web, "dist/module");
  mkdirSync(folder, { recursive: true });
  writeWhole(join(folder, "lemmaton.wasm"), builtWasm("web"));
  writeWhole(join(folder, "index.js"), bundled("module/index.ts", { format: "esm", minify: false }));
  execFileSync("npx", ["tsc", "--project", "lib/module"], { cwd: web, stdio: "inherit" });
  copyFileSync(join(root, "LICENSE"), join(folder, "LICENSE"));
}

/** @type {() => void} */
function main() {
  const { positionals, values } = parseArgs({
    allowPositionals: true,
    options: { title: { type: "string" }, credit: { type: "string", default: "" } },
  });
  const [command, first, second] = positionals;
  if (command === "playground" && positionals.length <= 2) {
    const folder = first ?? join(web, "dist/playground");
    refuseOthersFiles(folder);
    writePage("playground", folder, builtWasm("playground"), { EXAMPLES: JSON.stringify(examples()) });
  } else if (command === "page" && first && second && positionals.length === 3) {
    refuseOthersFiles(second);
    const model = {
      title: values.title ?? parse(first).name,
      credit: values.credit,
      packed: packed(modelBytes(first)),
    };
    writePage("language", second, builtWasm("web"));
    writeWhole(join(second, "model.js"), `const lemmatonModel = ${JSON.stringify(model)};\n`);
  } else if (command === "module" && positionals.length === 1) {
    writeModule();
  } else {
    throw new Error(USAGE);
  }
}

try {
  main();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
