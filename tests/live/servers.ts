// Real servers on loopback, each a process of its own, and clients for them that need no page.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { HocuspocusProvider, HocuspocusProviderWebsocket } from "@hocuspocus/provider";
import WebSocket from "ws";
import * as Y from "yjs";
import type { Address } from "../../web/ts/rooms/address";
import { SharedFiles } from "../../web/ts/rooms/shared-files";

export interface Running {
  url: string;
  pid: number;
  /** Without a chance to save anything. */
  kill(): Promise<void>;
  /** On the same port, with the same files. */
  restart(): Promise<void>;
}

export class Servers {
  readonly #children: ChildProcess[] = [];
  readonly #clients: Client[] = [];

  constructor(readonly folder: string) {
    mkdirSync(folder, { recursive: true });
  }

  rooms(database = "rooms.sqlite", ...options: string[]): Promise<Running> {
    const args = (port: string) => ["--port", port, "--database", join(this.folder, database), ...options];
    return this.#run("scripts/rooms", args, "0", /Rooms are at (\S+),/);
  }

  async redis(): Promise<Running> {
    const probe = createServer().listen(0, "127.0.0.1");
    await once(probe, "listening");
    const port = `${(probe.address() as AddressInfo).port}`;
    await once(probe.close(), "close");
    const args = () => ["--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", this.folder];
    return { ...(await this.#run("redis-server", args, port, /Ready to accept/)), url: `redis://127.0.0.1:${port}` };
  }

  client(address: Address): Client {
    this.#clients.push(new Client(address));
    return this.#clients.at(-1) as Client;
  }

  async stop(): Promise<void> {
    for (const client of this.#clients) client.close();
    await Promise.all(this.#children.map(kill));
  }

  async #run(command: string, args: (port: string) => string[], firstPort: string, ready: RegExp): Promise<Running> {
    let child: ChildProcess;
    const start = async (port: string) => {
      const started = spawn(command, args(port));
      child = started;
      this.#children.push(child);
      let complaints = "";
      started.stderr.on("data", (data) => (complaints += data));
      for await (const line of createInterface({ input: started.stdout })) {
        const match = ready.exec(line);
        if (match) return started.stdout.resume() && (match[1] ?? "");
      }
      throw new Error(`${command} has ended: ${complaints}`);
    };
    const url = await start(firstPort);
    const restart = async () => void (await start(url.split(":")[2] ?? firstPort));
    return { url, pid: this.#children.at(-1)?.pid ?? 0, kill: () => kill(child), restart };
  }
}

async function kill(child: ChildProcess): Promise<void> {
  if (child.exitCode === null && child.signalCode === null && child.kill("SIGKILL")) await once(child, "exit");
}

/** Writes whatever it is told to, with whatever key, as any other program could. It does not reconnect. */
export class Client {
  readonly doc = new Y.Doc();
  readonly files = new SharedFiles(this.doc);
  readonly provider: HocuspocusProvider;
  /** Why the server has sent it away. */
  refusal: string | undefined;
  readonly #socket: HocuspocusProviderWebsocket;

  constructor({ server, room, key }: Address) {
    const refused = (reason?: string) => {
      this.refusal ??= reason || "cut off";
      this.#socket.disconnect();
    };
    this.#socket = new HocuspocusProviderWebsocket({ url: server, WebSocketPolyfill: PatientSocket });
    this.provider = new HocuspocusProvider({
      websocketProvider: this.#socket,
      name: room,
      token: key,
      document: this.doc,
      onAuthenticationFailed: ({ reason }) => refused(reason),
      onClose: ({ event }) => refused(event.reason),
    });
    this.provider.attach();
  }

  get text(): string {
    return this.files.texts()[0]?.[1] ?? "";
  }

  /** Whether the server has confirmed all that it has sent. */
  get isSettled(): boolean {
    return this.provider.isSynced && !this.provider.hasUnsyncedChanges;
  }

  append(text: string): void {
    const [file] = this.files.files().values();
    file?.text.insert(file.text.length, text);
  }

  close(): void {
    this.provider.destroy();
    this.#socket.destroy();
  }
}

/** Closing one that is still connecting is an error that nobody would listen to. */
class PatientSocket extends WebSocket {
  constructor(url: string) {
    super(url);
    this.on("error", () => {});
  }
}
