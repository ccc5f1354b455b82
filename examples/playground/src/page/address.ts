import { fromFragment, LinkError, toFragment, type Workspace } from "./link.ts";
import { hideNotice, showNotice } from "./notices.ts";

interface Page {
  current(): Workspace;
  open(workspace: Workspace): void;
  /** For an address without a workspace. */
  readonly fallback: Workspace;
}

/** Keeps the workspace in the address bar, so that a reload loses nothing and Back works. */
export class Address {
  readonly #page: Page;
  /** Compression is asynchronous, so steps take turns. Otherwise an old save could undo a new one. */
  #lastStep: Promise<unknown> = Promise.resolve();
  /** The fragment that was last read or written. Any other is a link that is yet to be opened. */
  #known: string | undefined;

  constructor(page: Page) {
    this.#page = page;
    addEventListener("hashchange", () => this.read());
  }

  read(): Promise<void> {
    return this.#inTurn(async () => {
      const isFirst = this.#known === undefined;
      const fragment = location.hash;
      this.#known = fragment;
      try {
        this.#page.open(fragment === "" ? this.#page.fallback : await fromFragment(fragment));
        hideNotice("link");
      } catch (error) {
        if (!(error instanceof LinkError)) throw error;
        if (isFirst) this.#page.open(this.#page.fallback);
        showNotice("link", error.message);
      }
    });
  }

  /** Gives the link, unless the workspace is too large for one. */
  save(): Promise<string | undefined> {
    return this.#inTurn(async () => {
      try {
        const fragment = await toFragment(this.#page.current());
        if (location.hash === this.#known) this.#write("replaceState", fragment);
        return new URL(fragment, location.href).href;
      } catch (error) {
        if (!(error instanceof LinkError)) throw error;
        showNotice("link", `${error.message} A reload would lose your latest edits.`);
        return undefined;
      }
    });
  }

  /** Opens it as a new entry of the history, so that Back returns to what it replaces. */
  push(workspace: Workspace): Promise<void> {
    this.save();
    return this.#inTurn(async () => {
      this.#write("pushState", await toFragment(workspace));
      this.#page.open(workspace);
    });
  }

  #write(method: "pushState" | "replaceState", fragment: string): void {
    history[method](null, "", fragment);
    this.#known = fragment;
    hideNotice("link");
  }

  #inTurn<Result>(step: () => Promise<Result>): Promise<Result> {
    const result = this.#lastStep.then(step);
    this.#lastStep = result.catch(reportError);
    return result;
  }
}
