import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { cli, scratch } from "../../../helpers";

test("without a browser, figures says what to install, before it runs or writes anything", () => {
  const cwd = scratch();
  fs.writeFileSync(path.join(cwd, "a.md"), '```typescript\nrequire("fs").writeFileSync("ran", "")\n```\n');
  const { status, stderr } = cli(["figures", "a.md"], { cwd, env: { CHROMIUM_PATH: path.join(cwd, "absent") } });
  assert.equal(status, 2);
  assert.match(stderr, /^error: .*needs a browser.*Install Chromium.*CHROMIUM_PATH.*\n$/);
  assert.deepEqual(fs.readdirSync(cwd), ["a.md"]);
});

test("figures refuses an unknown format, and a file as its folder", () => {
  const refusals = [
    ["--format", "gif", /svg, png, pdf/],
    ["--out", __filename, /--out must name a folder/],
  ] as const;
  for (const [flag, value, message] of refusals) {
    const { status, stderr } = cli(["figures", flag, value]);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});
