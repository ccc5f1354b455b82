// Links in Markdown, as GitHub follows them.

import { posix } from "node:path";
import { marked } from "marked";

function tokensOf(markdown) {
  const tokens = [];
  marked.walkTokens(marked.lexer(markdown), (token) => void tokens.push(token));
  return tokens;
}

const attributes = (html, names) =>
  [...html.matchAll(new RegExp(`\\s(?:${names})=(["'])(.*?)\\1`, "g"))].map((match) => match[2]);

/** The text that a reader sees. Entities go, since those that marked writes are all punctuation. */
function textOf(token) {
  if (token.type === "html" || token.type === "image") return "";
  return token.tokens?.map(textOf).join("") ?? token.text.replace(/&#?\w+;/g, "");
}

/** A heading's anchor keeps letters, digits, `_` and `-`. A repeated one gets `-1`, `-2` and so on. */
function anchorsOf(markdown) {
  const tokens = tokensOf(markdown);
  const anchors = new Set();
  for (const heading of tokens.filter(({ type }) => type === "heading")) {
    const slug = textOf(heading)
      .toLowerCase()
      .replace(/[^\p{Alphabetic}\p{M}\p{Nd}\p{Pc} -]/gu, "")
      .replaceAll(" ", "-");
    let anchor = slug;
    for (let count = 1; anchors.has(anchor); count++) anchor = `${slug}-${count}`;
    anchors.add(anchor);
  }
  const html = tokens.filter(({ type }) => type === "html");
  return [...anchors, ...html.flatMap(({ text }) => attributes(text, "id|name"))];
}

const targetsOf = (markdown) =>
  tokensOf(markdown)
    .flatMap(({ type, href, text }) =>
      type === "html" ? attributes(text, "href|src|srcset") : (href ?? []),
    )
    .filter((target) => !/^([a-z]+:|\/\/)/i.test(target));

/** Each link or image of the Markdown among `files` that leads to no file, folder or anchor. */
export function brokenLinks(files, read) {
  const pages = files.filter((file) => /\.md$/i.test(file));
  const anchors = new Map(pages.map((page) => [page, anchorsOf(read(page))]));

  function leadsSomewhere(page, target) {
    const [path, anchor] = target.split("#").map(decodeURIComponent);
    const start = path.startsWith("/") ? "." : posix.dirname(page);
    const file = path === "" ? page : posix.join(start, path).replace(/\/$/, "");
    if (anchor) {
      const found = anchors.get(file) ?? anchors.get(posix.join(file, "README.md"));
      return found?.includes(anchor);
    }
    return file === "." || files.some((each) => each === file || each.startsWith(`${file}/`));
  }

  return pages.flatMap((page) =>
    targetsOf(read(page))
      .filter((target) => !leadsSomewhere(page, target))
      .map((target) => `${page}: ${target}`),
  );
}
