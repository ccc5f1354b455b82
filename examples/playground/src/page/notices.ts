import { byId } from "./dom.ts";

type Topic = "worker" | "link" | "clipboard";

const STATUS_SECONDS = 4;

const notice = byId("notice");
const retryButton = byId("retry");
const status = byId("status");
let statusTimer: number | undefined;
let shownTopic: Topic | undefined;

byId("dismiss").addEventListener("click", () => hideNotice(shownTopic));

/** For what went wrong. It stays until it is dismissed, replaced or mended. */
export function showNotice(topic: Topic, text: string, retry?: () => void): void {
  shownTopic = topic;
  notice.hidden = false;
  byId("notice-text").textContent = text;
  retryButton.hidden = retry === undefined;
  retryButton.onclick = retry ?? null;
}

export function hideNotice(topic: Topic | undefined): void {
  if (topic === shownTopic) notice.hidden = true;
}

/** For the outcome of a button. It goes away by itself. */
export function showStatus(text: string): void {
  status.textContent = text;
  clearTimeout(statusTimer);
  statusTimer = setTimeout(() => status.replaceChildren(), STATUS_SECONDS * 1000);
}

/** A browser may refuse the clipboard, and a page served over plain HTTP has none. */
export async function copy(text: string, done: string, refused: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    showStatus(done);
  } catch {
    showNotice("clipboard", `The browser did not allow copying. ${refused}`);
  }
}
