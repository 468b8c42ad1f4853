// Makes a room of some files.

import * as Y from "yjs";
import { type Address, hostOf, newAddress } from "./address";
import { Connection } from "./connection";
import type { Texts } from "./host";
import { forgetRoom } from "./memory";
import { SharedFiles } from "./shared-files";

/** The room's address, once the server has confirmed that it has the files. Else why it has not. */
export async function found(server: string, texts: Texts): Promise<Address | string> {
  const [address, files] = [newAddress(server), new SharedFiles()];
  files.seed(texts);
  const connection = await new Promise<Connection>((resolve) => {
    const made = new Connection(address, () => queueMicrotask(() => made.state !== "connecting" && resolve(made)));
    Y.applyUpdate(made.doc, Y.encodeStateAsUpdate(files.doc));
  });
  const { state } = connection;
  connection.close();
  if (state === "live") return address;
  forgetRoom(address);
  const host = hostOf(address);
  if (state === "room too large") return `This model is larger than ${host} allows a room to be.`;
  if (state === "server full") return `${host} has as many rooms as it allows.`;
  if (location.protocol === "https:" && server.startsWith("ws:")) {
    return `${host} cannot be reached. From this page, a server on another computer must have a wss:// address.`;
  }
  return `${host} cannot be reached. Check the address, and that the server is running.`;
}
