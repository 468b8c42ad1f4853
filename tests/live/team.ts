// People in browser profiles of their own, and the servers that they meet on.

import { type BrowserContextOptions, expect, type Locator, type Page } from "@playwright/test";
import { type Address, newAddress, writeLink } from "../../web/ts/rooms/address";
import { Hands } from "../browser/hands";
import { test as base, Studio } from "../browser/studio";
import { type Client, Servers } from "./servers";

export { expect };

export class User extends Studio {
  readonly hands = new Hands(this);
  readonly connection: Locator;
  readonly dialog: Locator;

  constructor(page: Page, url: string) {
    super(page, url);
    this.connection = page.getByRole("status", { name: "Connection" });
    this.dialog = page.getByRole("dialog", { name: "Work together" });
  }

  async join(address: Address, state = "Live"): Promise<this> {
    await this.page.goto(`${this.url}#r=${writeLink(address)}`);
    await expect(this.connection).toHaveText(state);
    return this;
  }

  async setOffline(isOffline: boolean): Promise<void> {
    await this.page.context().setOffline(isOffline);
    await expect(this.connection).toHaveText(isOffline ? "Offline" : "Live");
  }

  async typeAtEnd(text: string): Promise<void> {
    await this.editor.press("ControlOrMeta+End");
    await this.page.keyboard.insertText(text);
  }

  async dragBy(id: string, across: number, down: number): Promise<void> {
    const [before, [x, y]] = [await this.hands.text(), await this.hands.middle(this.element(id))];
    await this.hands.drag([x, y], [x + across, y + down]);
    await expect.poll(() => this.hands.text()).not.toBe(before);
  }

  async set(id: string, field: string, value: string): Promise<void> {
    await this.hands.click(this.element(id));
    await this.hands.enter(field, value);
  }
}

interface Team {
  servers: Servers;
  /** Somebody in a new browser profile. An error in their page fails the test. */
  user(options?: BrowserContextOptions, url?: string): Promise<User>;
  /** A room with this text, and a client in it. */
  room(server: { url: string }, text: string, name?: string): Promise<[Address, Client]>;
}

export const test = base.extend<Team>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  servers: async ({}, use, info) => {
    const servers = new Servers(info.outputPath("servers"));
    await use(servers);
    await servers.stop();
  },
  room: async ({ servers }, use) => {
    await use(async ({ url }, text, name = "model.omni") => {
      const address = newAddress(url);
      const client = servers.client(address);
      await expect.poll(() => client.isSettled).toBe(true);
      client.files.seed([[name, text]]);
      await expect.poll(() => client.isSettled).toBe(true);
      return [address, client];
    });
  },
  user: async ({ browser, site }, use) => {
    const [faults, pages] = [[] as string[], [] as Page[]];
    await use(async (options, url = site) => {
      const page = await (await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options })).newPage();
      // The browser itself reports each server that is away.
      const isExpected = (text: string) => /^WebSocket connection to|ERR_INTERNET_DISCONNECTED/.test(text);
      page.on(
        "console",
        (it) => ["error", "warning"].includes(it.type()) && !isExpected(it.text()) && faults.push(it.text()),
      );
      page.on("pageerror", (error) => faults.push(`${error.stack}`));
      pages.push(page);
      return new User(page, url);
    });
    await Promise.all(pages.map((page) => page.context().close()));
    expect(faults).toEqual([]);
  },
});

/** The text that all come to have, once it is one that passes the check. */
export async function agreed(users: User[], check: (text: string) => void = () => {}): Promise<string> {
  let texts: string[] = [];
  await expect(async () => {
    texts = await Promise.all(users.map(({ hands }) => hands.text()));
    expect(texts).toEqual(texts.map(() => texts[0]));
    check(texts[0] ?? "");
  }).toPass({ timeout: 30_000, intervals: [100] });
  return texts[0] ?? "";
}
