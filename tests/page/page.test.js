// The page that `--visualize` writes, in a real browser. `run` starts these tests.

import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { test } from "node:test";
import { interpreterStates, picture, press, textOf, visualize } from "./support.js";

/** @import { Page } from "playwright-core" */

/**
 * Checks the picture against the interpreter's raw state, from which the frames follow by their dynamic links.
 * @param {Page} page @param {number} step @param {ReturnType<typeof interpreterStates>[0]} state
 */
async function assertShows(page, step, { registers, store }) {
  const shown = await picture(page);
  const at = `at step ${step}`;
  assert.equal(shown.step, step);
  for (const name of ["PC", "SP", "MP"]) assert.equal(shown.registers[name], registers[name], `${name} ${at}`);

  const bases = [registers.MP];
  while (bases[0] !== 0) bases.unshift(Number(store[bases[0] + 2]));
  const starts = (/** @type {string[]} */ kinds) => {
    return shown.boxes.filter(({ kind }) => kinds.includes(kind)).map(({ base }) => base);
  };
  assert.deepEqual(starts(["frame", "current"]), bases, `frames ${at}`);
  assert.deepEqual(starts(["current"]), [registers.MP], `current frame ${at}`);

  const linked = starts(["frame", "current", "marked"]).slice(1);
  const links = (/** @type {number} */ offset) => linked.map((base) => [base + offset, Number(store[base + offset])]);
  assert.deepEqual(shown.staticLinks, links(1), `static links ${at}`);
  assert.deepEqual(shown.dynamicLinks, links(2), `dynamic links ${at}`);

  const cells = shown.boxes.flatMap(({ rows }) => rows).filter(({ address }) => address >= 5);
  for (const { address, value } of cells) assert.equal(value, store[address], `cell ${address} ${at}`);
  if (!shown.boxes.some(({ isAbridged }) => isAbridged))
    assert.equal(cells.length, store.slice(5).length, `cells ${at}`);
  return shown;
}

/** Presses a key until the source pane stands on a line. @param {Page} page @param {string} key @param {number} line */
async function pressUntilLine(page, key, line) {
  for (let tries = 0; (await textOf(page, "#source .current .gutter")) !== String(line); tries++) {
    assert.ok(tries < 50, `line ${line} is never reached`);
    await press(page, key);
  }
}

/** The rows of the picture as `name=value`, box by box. @param {Page} page */
async function namedCells(page) {
  return (await picture(page)).boxes.map(({ rows }) => rows.map(({ name, value }) => `${name}=${value}`));
}

test("recursion, forward and back, matches the interpreter's frames and links", async (t) => {
  // In a small store, no address is long enough to be abbreviated.
  const flags = ["--max-memory", "64K"];
  const states = interpreterStates("recursion.pas", flags);
  const { page, run } = await visualize(t, "recursion.pas", { flags });
  assert.equal(run.stdout, "13\n");

  let deepest = await assertShows(page, 0, states[0]);
  for (let step = 1; step < states.length; step++) {
    await press(page, "ArrowRight");
    const shown = await assertShows(page, step, states[step]);
    if (shown.boxes.filter(({ kind }) => kind !== "marked").length > deepest.boxes.length) deepest = shown;
  }
  // On the way back, the waiting frames are unfolded.
  await page.locator("#timeline").fill(String(deepest.step));
  await page.locator("#store [data-base] > .banner").first().click({ force: true });
  assert.ok((await picture(page)).boxes.every(({ isAbridged }) => !isAbridged));
  await press(page, "End ArrowLeft");
  for (let step = states.length - 2; step >= 0; step--) {
    await press(page, "ArrowLeft");
    await assertShows(page, step, states[step]);
  }
  // Each call of `down` returns to the one before it, but all find their names in `sum`.
  assert.deepEqual(
    deepest.boxes.map(({ title }) => title),
    ["recursion", "sum", "down", "down", "down"],
  );
  const [main, sum, first, second] = deepest.boxes.map(({ base }) => base);
  assert.deepEqual(
    deepest.staticLinks.map(([, to]) => to),
    [main, sum, sum, sum],
  );
  assert.deepEqual(
    deepest.dynamicLinks.map(([, to]) => to),
    [main, sum, first, second],
  );
});

test("a listing written by hand has frames and links, and no source panes", async (t) => {
  const states = interpreterStates("double.p");
  const { page } = await visualize(t, "double.p");
  for (const [step, state] of states.entries()) {
    await assertShows(page, step, state);
    await press(page, "ArrowDown");
  }
  assert.equal(await page.locator("#source").isVisible(), false);
  assert.equal(await page.locator("#derivation").isVisible(), false);
  assert.equal(await textOf(page, "#output"), "42");
});

for (const machine of ["antwerp", "madrid", "uco", "kentucky"]) {
  test(`the ${machine} machine shows its own frames`, async (t) => {
    const { page } = await visualize(t, `double.${machine}`, { flags: ["--machine", machine, "--quiet"] });
    while ((await picture(page)).boxes.filter(({ kind }) => kind !== "marked").length < 2) {
      assert.equal(await textOf(page, "#narration-heading"), "Next instruction");
      await press(page, "ArrowRight");
    }
    await press(page, "ArrowRight");
    const { boxes, staticLinks, dynamicLinks } = await picture(page);
    assert.deepEqual(
      boxes.map(({ kind }) => kind),
      ["frame", "current"],
    );
    const [caller, callee] = boxes.map(({ base }) => base);
    const offset = machine === "kentucky" ? 0 : 1;
    assert.deepEqual(staticLinks.at(-1), [callee + offset, caller]);
    assert.deepEqual(dynamicLinks.at(-1), [callee + offset + 1, caller]);
  });
}

test("pointing at one pane lights up the others", async (t) => {
  const { page } = await visualize(t, "recursion.pas");
  await page.locator("#source [data-place]", { hasText: /^-$/ }).hover();
  assert.equal(await textOf(page, "#source .lit"), "n - 1");
  assert.equal(await textOf(page, "#code .lit .text", "; "), "lda 0 5; ind i; ldc i 1; sub i");
  assert.equal(await textOf(page, "#derivation .lit.leaf", "; "), "lda 0 5; ind i; ldc i 1; sub i");

  // A click keeps that statement in the derivation pane while the pointer moves there.
  await page.mouse.down();
  await page.mouse.up();
  await page.locator("#derivation .leaf", { hasText: "add i" }).hover();
  assert.equal(await textOf(page, "#source .lit"), "n + down(n - 1)");
  assert.equal(await textOf(page, "#code .lit .text"), "add i");
  assert.equal(await textOf(page, "#narration .sentence"), "1 + 10 gives 11.");

  await page.locator("#code .line", { hasText: "lda 1 6" }).hover();
  assert.equal(await textOf(page, "#source .lit"), "limit");
  assert.match(await textOf(page, "#derivation .lit.step"), /^codeL limit/);
});

test("lines, breakpoints, playing and the URL", async (t) => {
  const { page } = await visualize(t, "recursion.pas");
  await pressUntilLine(page, "ArrowDown", 15);
  const atCall = (await picture(page)).step;
  await press(page, "ArrowDown ArrowUp");
  assert.equal((await picture(page)).step, atCall);
  await page.waitForURL(new RegExp(`#step=${atCall}$`));
  await page.reload();
  assert.equal((await picture(page)).step, atCall);

  await page.locator("#source .gutter", { hasText: /^8$/ }).click();
  const argument = async () => (await namedCells(page)).at(-1)?.at(-1);
  await press(page, "c c");
  assert.equal(await argument(), "n=1");
  await press(page, "r");
  assert.equal(await argument(), "n=2");
  await press(page, "+ + + Space");
  await page.locator("#play[aria-pressed=false]").waitFor();
  assert.equal(await argument(), "n=1");

  // The keyboard alone clears that breakpoint, and sets one on the next statement.
  await press(page, "b j b c");
  assert.equal(await textOf(page, "#source .current .gutter"), "9");
  assert.equal(await argument(), "n=0");
  await press(page, "End");
  assert.equal(await textOf(page, "#output"), "13\n");
  await page.locator("#timeline").fill("1");
  assert.equal(await textOf(page, "#output"), "");
});

test("the heap shows pointers, leaks and dangling pointers, and a big array is folded", async (t) => {
  const { page } = await visualize(t, "leak.pas");
  await pressUntilLine(page, "ArrowDown", 12);
  const before = await picture(page);
  assert.deepEqual(
    before.boxes.map(({ kind, title }) => `${kind} ${title}`),
    ["current leak", "block #1 node", "block #2 node"],
  );
  assert.equal(before.pointers, 2);
  assert.deepEqual((await namedCells(page))[2], ["key=2", "next=nil"]);
  const { rows } = before.boxes[0];
  assert.deepEqual(
    rows.filter(({ isChanged }) => isChanged).map(({ name, value }) => [name, value]),
    [["squares[500]", "250000"]],
  );
  assert.ok(rows.length < 15);
  await page.locator("#store .row[data-fold]").first().click();
  assert.equal((await picture(page)).boxes[0].rows.length, rows.length + 24);

  await press(page, "End");
  assert.deepEqual(
    (await picture(page)).boxes.map(({ kind }) => kind),
    ["current", "leaked", "leaked"],
  );
  assert.ok((await namedCells(page))[0].includes("stale=dangling"));
});

test("copied arrays, strings and sets show their values", async (t) => {
  const { page } = await visualize(t, "copies.pas");
  await press(page, "End");
  const [frame, text] = await namedCells(page);
  const expected = [
    "a[2]=0.0",
    "b[2]=1.0",
    "b[10]=5.0",
    "name='Ada Lovelace'",
    "long='Ada Lovelace!'",
    "some=[red..green]",
  ];
  for (const cell of expected) assert.ok(frame.includes(cell), `${cell} in ${frame}`);
  assert.equal(text[0], "length=13");
});

test("a run that fails opens on its error, and the program's text stays text", async (t) => {
  const { page, run } = await visualize(t, "descriptor.pas");
  assert.equal(run.status, 3);
  assert.equal(await textOf(page, "#narration-heading"), "Run-time error");
  assert.match(await textOf(page, "#narration"), /descriptor\.pas:7/);
  assert.equal(await textOf(page, "#source .current .gutter"), "7");
  const cells = (await namedCells(page))[1];
  for (const cell of ["t: size=4", "t: low 1=1", "t: high 1=2", "t: extent 2=2", "t[2,1]=42"])
    assert.ok(cells.includes(cell), cell);

  assert.equal(await textOf(page, "#output"), run.stdout);
  assert.match(
    await textOf(page, "#source"),
    /writeln\('<\/script><script>document.title = "taken"<\/script> <!-- ü'\)/,
  );
  assert.equal(await page.title(), "descriptor.pas · pascalc");
});

test("200,000 steps fit in 10 MB, and a longer run says that it was cut", async (t) => {
  const { page, path, run } = await visualize(t, "endless.pas", { hash: "#step=200000" });
  assert.match(run.stderr, /cut after 200000 steps/);
  assert.ok(statSync(path).size < 10_000_000);
  assert.equal(await textOf(page, "#verdict"), "Cut after 200,000 steps");
  assert.equal((await picture(page)).step, 200_000);
  assert.ok(run.stdout.endsWith((await textOf(page, "#output")).slice(-1000)));
});

test("the picture is saved as an SVG file that stands alone", async (t) => {
  const { page } = await visualize(t, "recursion.pas", { hash: "#step=40" });
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "s")]);
  assert.equal(download.suggestedFilename(), "recursion-step-40.svg");
  const saved = await page.evaluate(
    (text) => {
      const file = new DOMParser().parseFromString(text, "image/svg+xml");
      const shaft = (/** @type {string} */ kind) => file.querySelector(`.${kind} .shaft`);
      return {
        titles: [...file.querySelectorAll(".title")].map((title) => title.textContent),
        dashes: ["static", "dynamic"].map((kind) => shaft(kind)?.getAttribute("stroke-dasharray") !== "none"),
        stroke: shaft("static")?.getAttribute("stroke"),
      };
    },
    readFileSync(await download.path(), "utf8"),
  );
  assert.deepEqual(
    saved.titles,
    (await picture(page)).boxes.map(({ title }) => title),
  );
  assert.deepEqual(saved.dashes, [false, true]);
  assert.match(saved.stroke ?? "", /^rgb\(/);
});

test("everything fits 1280×720, in light and in dark", async (t) => {
  const { page } = await visualize(t, "leak.pas");
  for (const id of ["source", "derivation", "code", "store", "narration", "output", "timeline"]) {
    const box = await page.locator(`#${id}`).boundingBox();
    assert.ok(box && box.width > 140 && box.x + box.width <= 1280 && box.y + box.height <= 720, id);
  }
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  assert.notEqual(await background(), light);
  await press(page, "t");
  assert.equal(await background(), light);
});
