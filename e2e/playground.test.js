import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { chromium } from "playwright-core";
import { build, preview } from "vite";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { CHECKOUT, createFolder } from "#testing/folders.js";
import { findChromium, REQUIREMENTS } from "../tools/dist/system.js";

const WIDE = { width: 1340, height: 830 };
const NARROW = { width: 360, height: 800 };

const fragmentOf = (content) => `#v1=${deflateSync(content).toString("base64url")}`;
const linkTo = (schema, type = "", json = "{}") =>
  fragmentOf(JSON.stringify({ schema, type, json }));

describe.runIf(REQUIREMENTS.browser.isMet())("the built playground, in Chromium", () => {
  let site, server, browser, page, address;
  const errors = [];

  // The tests share one page, since loading it takes longer than most of them.
  beforeAll(async () => {
    site = createFolder({}, { runtime: false });
    [browser] = await Promise.all([
      chromium.launch({ executablePath: findChromium(), args: ["--disable-quic"] }),
      build({
        root: join(CHECKOUT, "examples/playground"),
        logLevel: "silent",
        build: { outDir: site.path("dist/any/folder"), reportCompressedSize: false },
      }),
    ]);
    server = await preview({
      root: site.root,
      configFile: false,
      appType: "mpa",
      preview: { host: "127.0.0.1", port: 0 },
    });
    address = `http://127.0.0.1:${server.httpServer.address().port}/any/folder/`;
    page = await browser.newPage({
      viewport: WIDE,
      permissions: ["clipboard-read", "clipboard-write"],
    });
    page
      .on("console", (message) => errors.push(message.text()))
      .on("pageerror", (error) => errors.push(`${error}`));
    // Time passes as usual, but a test can skip ahead.
    await page.clock.install();
    // A status leaves the page after a moment, which a poll could miss.
    await page.addInitScript(() =>
      new MutationObserver(() => {
        const status = document.getElementById("status");
        if (status?.textContent && status.firstChild !== window.lastStatus) {
          window.lastStatus = status.firstChild;
          status.dataset.last = status.textContent;
        }
      }).observe(document, { childList: true, subtree: true }),
    );
    await page.goto(address);
  });
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });

  const texts = (selector) => page.locator(selector).allTextContents();
  const shown = (selector) => expect.poll(async () => (await texts(selector)).join("\n"));
  const notice = () => shown("#notice:not([hidden]) p");
  /** The bytes table, with a dot for each level of nesting. */
  const rows = () =>
    page.$$eval("#rows tr", (all) =>
      all.map((row) => {
        const [hex, field, ...rest] = [...row.cells].map((cell) => cell.textContent.trim());
        const indent = ". ".repeat(row.style.getPropertyValue("--depth"));
        return [hex, indent + field, ...rest].join(" | ");
      }),
    );
  const follow = (fragment) => page.evaluate((hash) => location.assign(hash), fragment);
  const press = (selector) => page.press(selector, "Enter");
  async function pressForStatus(selector) {
    await page.$eval("#status", ({ dataset }) => delete dataset.last);
    await press(selector);
    return page.getAttribute("#status[data-last]", "data-last");
  }
  async function retype(editor, text) {
    await page.press(`${editor} .cm-content`, "ControlOrMeta+a");
    await page.keyboard.insertText(text);
  }
  /** With SCREENSHOTS set to a folder, for people to look at. */
  const capture = (name) =>
    process.env.SCREENSHOTS &&
    page.screenshot({ path: `${process.env.SCREENSHOTS}/playground-${name}.png`, fullPage: true });

  test("opens with a sample, whose outputs the arrow keys go through", async () => {
    await expect.poll(rows).toContain("08 00 | . type #1 | tag of Payment | Card (0)");
    expect(await texts(".hint")).toContain("[tag = 1, field = 3]");
    await capture("wide");
    await page.focus("[role=tab][aria-selected=true]");
    for (const code of [
      'import * as $ from "@adtproto/runtime/v2";',
      "required PaymentType type = 1;",
      "bool well_formed(const Order& self);",
      '#include "playground.adt.h"',
      "export type Payment =",
    ]) {
      await page.keyboard.press("ArrowRight");
      await shown("#output").toContain(code);
    }
  });

  test("fits a phone", async () => {
    await page.setViewportSize(NARROW);
    await capture("narrow");
    const overflowing = await page.$$eval("html, header, .bar:not(#tabs), #bytes", (all) =>
      all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.outerHTML),
    );
    await page.setViewportSize(WIDE);
    expect(overflowing).toEqual([]);
  });

  test("each sample is sound and formatted, and its value encodes", async () => {
    const expected = {
      "A syntax tree": "11 00 00 00 00 00 00 04 40 | . . Number #2 | double | 2.5",
      "Generic types": "12 16 | Ok #2 | Page<User> | 22 bytes",
      Rules: '1a 05 47 72 61 63 65 | guests[1] #3 | string | "Grace"',
      "The wire format": "08 c0 e3 81 af 06 | . seconds #1 | int64 | 1709208000",
      "Tagged unions": "10 ce 09 | . . expiry #2 | uint32 | 1230",
    };
    expect((await texts("#sample option:enabled")).sort()).toEqual(Object.keys(expected).sort());
    for (const [title, row] of Object.entries(expected)) {
      await page.selectOption("#sample", title);
      await expect.poll(rows).toContain(row);
      expect(await texts("#problems li")).toEqual([]);
      expect(await pressForStatus("#format")).toBe("The schema is formatted already.");
    }
  });

  test("labels every kind of field", async () => {
    const schema = `import "google/protobuf/any.proto";
      enum Sign { PLUS; MINUS = -1; }
      data Shape { branch Dot; branch Line { sint64 length; } }
      message All {
        Shape shape;
        repeated Sign signs [packed = true];
        repeated fixed32 sizes [packed = true];
        map<bool, Shape> shapes;
        oneof choice { float ratio; string text; }
        sfixed32 a; sfixed64 b; fixed64 c; uint64 d; double e; bytes f; string g;
        google.protobuf.Any any;
        extensions 100 to 199;
      }
      extend All { sint32 extra = 100; }`;
    const json = `{
      "shape": { "type": "LINE", "line": { "length": -2 } }, "signs": ["MINUS", "PLUS"],
      "sizes": [4294967295], "shapes": { "true": { "type": "DOT" } }, "ratio": 0.1, "a": -2, "b": -3,
      "c": 18446744073709551615, "d": 9223372036854775808, "e": -0.0, "f": "AQI=", "g": "é\\n",
      "any": { "@type": "/Shape", "type": "DOT" }, "[extra]": -64 }`;
    await follow(linkTo(schema, "All", json));
    const expected = [
      "0a 06 | shape #1 | Shape | 6 bytes",
      "08 01 | . type #1 | tag of Shape | Line (1)",
      "12 02 | . Line #2 | Line | 2 bytes",
      "08 03 | . . length #1 | sint64 | -2",
      "12 0b | signs #2 | packed Sign | 11 bytes",
      "ff ff ff ff ff ff ff ff ff 01 | . [0] | Sign | MINUS (-1)",
      "00 | . [1] | Sign | PLUS (0)",
      "1a 04 | sizes #3 | packed fixed32 | 4 bytes",
      "ff ff ff ff | . [0] | fixed32 | 4294967295",
      "22 06 | shapes[0] #4 | map<bool, Shape> | 6 bytes",
      "08 01 | . key #1 | bool | true",
      "12 02 | . value #2 | Shape | 2 bytes",
      "08 00 | . . type #1 | tag of Shape | Dot (0)",
      "2d cd cc cc 3d | ratio #5 | float | 0.1",
      "3d fe ff ff ff | a #7 | sfixed32 | -2",
      "41 fd ff ff ff ff ff ff ff | b #8 | sfixed64 | -3",
      "49 ff ff ff ff ff ff ff ff | c #9 | fixed64 | 18446744073709551615",
      "50 80 80 80 80 80 80 80 80 80 01 | d #10 | uint64 | 9223372036854775808",
      "59 00 00 00 00 00 00 00 80 | e #11 | double | -0",
      "62 02 01 02 | f #12 | bytes | 2 bytes",
      '6a 03 c3 a9 0a | g #13 | string | "é\\n"',
      "72 0c | any #14 | Any | 12 bytes",
      '0a 06 2f 53 68 61 70 65 | . type_url #1 | string | "/Shape"',
      "12 02 08 00 | . value #2 | bytes | 2 bytes",
      "a0 06 7f | [extra] #100 | sint32 | -64",
    ];
    await expect.poll(rows).toEqual(expected);
    expect(await pressForStatus("#copy-hex")).toBe("Copied the bytes.");
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
      expected.map((row) => row.split(" | ")[0]).join(" "),
    );

    await press("#example");
    await expect.poll(rows).toContain('6a 04 74 65 78 74 | g #13 | string | "text"');
  });

  test("shows only the start of a long value", async () => {
    const json = JSON.stringify({ text: "a".repeat(300), list: Array(2001).fill(1) });
    await follow(linkTo("message M { string text; repeated int list; }", "M", json));
    await shown("#bytes-note").toBe("Only the first 2000 fields are shown.");
    expect((await rows())[0]).toBe(
      `0a ac 02 ${"61 ".repeat(64)}… | text #1 | string | "${"a".repeat(199)}…`,
    );
    expect(await texts("#size")).toEqual([`${303 + 2 * 2001} in all`]);
    // Left to Chromium, typing over this one long line outlasts the test.
    await retype("#value", '{"text": ""}');
    await expect.poll(rows).toEqual(['0a 00 | text #1 | string | ""']);
  });

  test("an edit is checked, mended, completed and pinned, and a link brings it back", async () => {
    await retype("#schema", "message P { duoble x; check (x > 0); }");
    await shown("#problems").toContain("error 1:13 unknown type duoble; did you mean double?");
    expect(await texts(".cm-lintRange-error")).toEqual(["duoble"]);
    expect(await texts("#output-note")).toEqual([
      "The schema has errors, so there is no new code.",
    ]);
    await capture("problem");
    await press("#problems .fix");
    await retype("#value", '{"x": -1}');
    await shown("#bytes-note").toBe("P: x > 0");
    await retype("#value", '{"x": 2,}');
    await shown("#bytes-note").toContain("line 1, column 9");
    await retype("#value", '{"x": 2}');

    await page.press("#schema .cm-content", "ControlOrMeta+End");
    await page.keyboard.type(" enu");
    await shown(".cm-completionLabel").toBe("enum");
    await page.keyboard.insertText("m E { A; B; }");
    await shown(".hint").toBe("= 1\n= 0\n= 1");
    await press("#pin");
    const pinned = "message P { double x = 1; check (x > 0); } enum E { A = 0; B = 1; }";
    await shown("#schema .cm-line").toBe(pinned);

    expect(await pressForStatus("#share")).toBe("Copied the link.");
    const link = await page.evaluate(() => navigator.clipboard.readText());
    await page.selectOption("#sample", "Rules");
    await shown("#schema").toContain("Booking");
    await page.goBack();
    await shown("#schema .cm-line").toBe(pinned);
    await page.goto("about:blank");
    await page.goto(link);
    await expect.poll(rows).toEqual(["09 00 00 00 00 00 00 00 40 | x #1 | double | 2"]);
    expect(await texts("#schema .cm-line")).toEqual([pinned]);
  });

  test("a link's text stays text", async () => {
    const markup = "<img src=x onerror=console.log(1)>";
    const code = "*/ console.log(2); /*";
    const schema = `message M { // ${markup} ${code}\n string s; check (s != "") "${markup}"; }`;
    await follow(linkTo(schema, markup, JSON.stringify({ s: markup })));
    await shown("#rows").toContain(markup);
    await shown("#output").toContain(markup);
    await page.press("#schema .cm-content", "ControlOrMeta+Home");
    await page.keyboard.press("ControlOrMeta+ArrowRight");
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("ControlOrMeta+i");
    await shown(".hover").toContain(markup);
    expect(await texts("img:not(.cm-widgetBuffer)")).toEqual([]);

    await follow(linkTo(schema, "M", '{"s": ""}'));
    await shown("#bytes-note").toBe(`M: ${markup}`);
    // The offsets also have to survive a byte-order mark and CRLF.
    await follow(linkTo(`\ufeff\r\nimport "${markup}";\r\n`));
    await shown("#problems").toContain(markup);
    expect(await texts("#problems small")).toEqual([expect.stringContaining("has one file")]);
    expect((await texts(".cm-lintRange-error")).join("")).toBe(`"${markup}"`);
    expect(await texts("img:not(.cm-widgetBuffer)")).toEqual([]);
  });

  test("the policy keeps HTML out of the page, and the worker off the network", async () => {
    await expect(
      page.evaluate(() => document.body.insertAdjacentHTML("beforeend", "<i>")),
    ).rejects.toThrow(/TrustedHTML/);
    const request = (url) => fetch(url).then(({ status }) => status, String);
    expect(await page.workers().at(-1).evaluate(request, address)).toMatch(/Failed to fetch/);
    await expect.poll(() => errors.join()).toContain("TrustedHTML");
    errors.length = 0;
  });

  test("a bad link is refused with its cause, and the text stays", async () => {
    await follow(linkTo("message Kept {}"));
    await shown("#bytes-note").toContain("takes no bytes");
    for (const [fragment, cause] of [
      [linkTo("message M {}").slice(0, -5), "damaged"],
      [linkTo(" ".repeat(256 * 1024)), "too large"],
      ["#v1=%%%", "damaged"],
      [fragmentOf(Buffer.alloc(30_000_000)), "too large"],
      [fragmentOf("null"), "damaged"],
      [`#v1=${"A".repeat(70_000)}`, "too large"],
      [linkTo({ length: 1 }), "damaged"],
      ["#v2=AAAA", "not in a form that this playground knows"],
    ]) {
      await follow(fragment);
      await notice().toContain(`This link is ${cause}`);
    }
    expect(await texts("#schema .cm-line")).toEqual(["message Kept {}"]);

    await retype("#schema", `// ${randomBytes(70_000).toString("hex")}`);
    await notice().toContain("too large for a link");
    await retype("#schema", "");
    await notice().toBe("");
    await shown("#bytes-note").toContain("Declare a message");
  });

  test("a worker that crashes or hangs is replaced", async () => {
    await follow(linkTo("message M { int n; }", "M", '{"n": 1}'));
    await expect.poll(rows).toEqual(["08 01 | n #1 | int32 | 1"]);
    const worker = () => page.workers().at(-1);

    await worker().evaluate(() => {
      URL.createObjectURL = () => {
        throw new RangeError("out of memory");
      };
    });
    await retype("#schema", "message M { sint32 n; }");
    await notice().toMatch(/^The compiler crashed \(.*out of memory\)\. Your text is safe/);
    await capture("crash");
    await press("#retry");
    await expect.poll(rows).toEqual(["08 02 | n #1 | sint32 | 1"]);
    await notice().toBe("");

    const hung = worker();
    await hung.evaluate(() => {
      self.postMessage = () => {
        for (;;);
      };
    });
    await press("#format");
    await page.clock.fastForward(10_000);
    await notice().toContain("The compiler gave no answer in 10 seconds");
    await retype("#value", '{"n": 2}');
    await expect.poll(rows).toEqual(["08 04 | n #1 | sint32 | 2"]);
    expect(worker()).not.toBe(hung);
  });

  test("ships the licences of the page, of the worker and of what the compiler embeds", () => {
    const licences = site.read("dist/any/folder/licences.txt");
    for (const name of ["@codemirror/view", "@lezer/cpp", "fastest-levenshtein"])
      expect(licences).toContain(`## ${name} - `);
    expect(site.read("dist/any/folder/NOTICE.txt")).toMatch(/the adtproto authors.*Google/s);
  });
});
