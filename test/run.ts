// Runs every *.test.ts under the folders or files given, on Node's test runner, which in Node 20 finds no .ts files
// by itself. With no argument it runs all that needs only Node: everything but test/clients.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const clients = path.join(__dirname, "clients");
const testsIn = (place) =>
  fs.statSync(place).isDirectory()
    ? fs.readdirSync(place).flatMap((name) => testsIn(path.join(place, name)))
    : [place].filter((file) => file.endsWith(".test.ts"));

const places = process.argv.slice(2);
const files = places.length ? places.flatMap(testsIn) : testsIn(__dirname).filter((file) => !file.startsWith(clients));
if (files.length === 0) throw new Error(`no tests in ${places.join(", ")}`);
const flags = ["--require", "ts-node/register", "--test", "--test-reporter=spec"];
// A client brings a browser or a server of its own, so those tests take turns. The others use every core.
if (!files.some((file) => path.resolve(file).startsWith(clients)))
  flags.push(`--test-concurrency=${Math.min(os.availableParallelism(), 4)}`);
process.exitCode = spawnSync(process.execPath, [...flags, ...files], { stdio: "inherit" }).status ?? 1;
