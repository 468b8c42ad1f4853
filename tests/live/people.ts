// People who share files through real Yjs documents, without a page or a server, and meet only when they are told to.

import * as Y from "yjs";
import type { Change } from "../../web/ts/rooms/host";
import { SharedFiles } from "../../web/ts/rooms/shared-files";

export class Person {
  readonly files = new SharedFiles();
  readonly wire = new Y.Doc();
  #step = 0;

  /** Yjs orders concurrent insertions by this number. */
  constructor(client: number) {
    this.files.doc.clientID = client;
    this.files.connect(this.wire, () => {});
  }

  get text(): string {
    return this.files.texts()[0]?.[1] ?? "";
  }

  /** Makes the text this one, as one step. */
  write(text: string, how: Partial<Change> = {}): void {
    this.#step += 1;
    this.files.change({ step: this.#step, cause: "gesture", files: [["model.omni", text]], chosen: [], ...how });
  }

  replace(old: string, now: string, how: Partial<Change> = {}): void {
    if (!this.text.includes(old)) throw new Error(`there is no ${old} in ${this.text}`);
    this.write(this.text.replace(old, now), how);
  }

  undo(): boolean {
    return this.files.travel("undo", this.#step--);
  }

  redo(): boolean {
    return this.files.travel("redo", ++this.#step);
  }
}

export function room(text: string, clients: number[]): Person[] {
  const [founder, people] = [new Person(1000), clients.map((client) => new Person(client))];
  founder.files.seed([["model.omni", text]]);
  meet([founder, ...people]);
  return people;
}

/** All hear of all at the same moment, so each settles the merge without knowing that the others do. Until it is quiet. */
export function meet(people: Person[]): void {
  for (let round = 0; round < 10; round++) {
    const updates = people.map(({ wire }) => Y.encodeStateAsUpdate(wire));
    for (const { wire } of people) for (const update of updates) Y.applyUpdate(wire, update);
    const before = people.map(({ wire }) => Y.snapshot(wire));
    for (const { files } of people) files.catchUp(true);
    if (people.every(({ wire }, index) => Y.equalSnapshots(Y.snapshot(wire), before[index] as Y.Snapshot))) return;
  }
  throw new Error(`settling does not end:\n${people[0]?.text}`);
}
