// Runs pascalc, opens its pages, and reads what they show.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @import { Page } from "playwright-core" */

const programs = fileURLToPath(new URL("programs", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "pascalc-page-"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-quic"] });

after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/** @param {string[]} args @param {string} [input] */
export function pascalc(args, input = "") {
  return spawnSync(process.env.PASCALC ?? "pascalc", args, {
    cwd: programs,
    input,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
}

/**
 * Opens the page of a program. The test fails if the page throws or asks for anything but itself.
 * @param {import("node:test").TestContext} test @param {string} program
 * @param {{ flags?: string[], hash?: string }} options
 */
export async function visualize(test, program, { flags = [], hash = "" } = {}) {
  const path = join(scratch, "run.html");
  rmSync(path, { force: true });
  const run = pascalc([program, "--visualize", path, ...flags]);
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, offline: true });
  /** @type {string[]} */
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(String(error.stack)));
  page.on("console", (message) => complaints.push(message.text()));
  page.on("request", (request) => request.url().startsWith(pathToFileURL(path).href) || complaints.push(request.url()));
  test.after(async () => {
    await page.close();
    assert.deepEqual(complaints, []);
  });
  await page.goto(pathToFileURL(path).href + hash);
  return { page, path, run };
}

/**
 * The interpreter's registers and stack before each instruction of a run, read raw through the debugger.
 * @param {string} program @param {string[]} flags
 */
export function interpreterStates(program, flags = []) {
  const trace = pascalc([program, "--trace", "--format", "json", ...flags])
    .stderr.trim()
    .split("\n");
  const tops = [-1, ...trace.map((line) => JSON.parse(line).sp)].slice(0, -1);
  const prints = (/** @type {number} */ sp) =>
    Array.from({ length: sp + 1 }, (_, address) => `print STORE[${address}]\n`);
  const commands = tops.map((sp) => `info registers\n${prints(sp).join("")}stepi\n`);
  const answers = pascalc([program, "--debug", ...flags], commands.join("")).stderr.split("(pascalc) info registers\n");
  return answers.slice(1).map((answer) => ({
    registers: Object.fromEntries(
      [...answer.matchAll(/\b(PC|SP|MP) = (-?\d+)/g)].slice(0, 3).map(([, name, value]) => [name, Number(value)]),
    ),
    store: [...answer.matchAll(/^STORE\[\d+\] = (.*)$/gm)].map((match) => match[1]),
  }));
}

/** What the picture shows. An arrow's ends are the rows that it touches on the screen. @param {Page} page */
export function picture(page) {
  return page.evaluate(() => {
    const all = (/** @type {string} */ selector, /** @type {ParentNode} */ within = document) => [
      ...within.querySelectorAll(selector),
    ];
    const text = (/** @type {Element} */ element, /** @type {string} */ selector) =>
      element.querySelector(selector)?.textContent ?? "";
    const address = (/** @type {Element | null | undefined} */ row) => {
      return Number(row?.getAttribute("data-address") ?? row?.getAttribute("data-base") ?? 0);
    };
    // The title of an abridged frame stands for its first cell.
    const rowAt = (/** @type {number} */ y) => {
      const rectangle = all("#store .cell, #store [data-base] > .banner").find((element) => {
        const box = /** @type {SVGRectElement} */ (element).getBBox();
        return box.x < 340 && box.y - 1 <= y && y < box.y + box.height + 1;
      });
      return rectangle?.parentElement;
    };
    const arrows = (/** @type {string} */ kind) => {
      return all(`#store .arrow.${kind} .shaft`).map((element) => {
        const shaft = /** @type {SVGPathElement} */ (element);
        return [0, shaft.getTotalLength()].map((length) => address(rowAt(shaft.getPointAtLength(length).y)));
      });
    };
    return {
      step: Number(text(document.body, "#moment").replaceAll(",", "")),
      registers: Object.fromEntries(
        all("#registers span").map((span) => [span.getAttribute("data-name"), Number(text(span, "b"))]),
      ),
      boxes: all("#store .box").map((box) => ({
        kind: box.classList[1],
        title: box.getAttribute("data-box"),
        isAbridged: box.hasAttribute("data-base"),
        base: address(box.hasAttribute("data-base") ? box : box.querySelector(".row")),
        rows: all(".row", box).map((row) => {
          return {
            address: address(row),
            name: text(row, ".name"),
            value: text(row, ".value"),
            isChanged: row.matches(".changed"),
          };
        }),
      })),
      staticLinks: arrows("static"),
      dynamicLinks: arrows("dynamic"),
      pointers: all("#store .arrow.pointer").length,
    };
  });
}

/** @param {Page} page @param {string} keys Separated by spaces. */
export async function press(page, keys) {
  for (const key of keys.split(" ")) await page.keyboard.press(key);
}

/** The texts of some elements, joined. @param {Page} page @param {string} selector */
export async function textOf(page, selector, separator = "") {
  return (await page.locator(selector).allTextContents()).join(separator);
}
