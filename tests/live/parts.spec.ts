// One model over several servers.

import { forViewing, writeAddress } from "../../web/ts/rooms/address";
import { agreed, expect, test } from "./team";

const FEATURES = "part features;\n\ncard: Node(done=false) // by the other team\n";
const main = (address: string) => `part features from "${address}";

pay: Node(done=false) --> features::card

forbid open "both are open" { x: Node(done=false) --> y: Node(done=false); }
rule finish { pattern { x: Node(done=false) --> y: Node; } modify { eval { x.done = true; y.done = true; } } }
`;

test("a model over two servers is checked and rewritten as one, and a part comes back by itself", async ({
  servers,
  room,
  user,
}) => {
  const [near, far] = [await servers.rooms("near.sqlite"), await servers.rooms("far.sqlite")];
  const [features] = await room(far, FEATURES, "features.omni");
  const [address, witness] = await room(near, main(writeAddress(features)));
  const [ann, owner] = [await (await user()).join(address), await (await user()).join(features)];
  await expect(ann.problems).toContainText("both are open");

  await ann.button("Run finish").click();
  await agreed([owner], (text) => expect(text).toBe(FEATURES.replace("false", "true")));
  await expect.poll(() => witness.text).toContain("pay: Node(done=true)");
  await expect(ann.problems).toHaveText("No problems");
  await ann.button("Undo").click();
  await agreed([owner], (text) => expect(text).toBe(FEATURES));
  await expect.poll(() => witness.text).toBe(main(writeAddress(features)));

  await far.kill();
  await expect(ann.connection).toHaveText("Part: offline");
  await expect(ann.element("card")).toHaveCount(0);
  await expect(ann.problems).toContainText("this end is clipped");
  await ann.dragBy("pay", 40, 40);
  await owner.typeAtEnd("cash: Node\n");
  await far.restart();
  await expect(ann.element("cash")).toBeVisible();
  await expect(ann.ofType("Edge")).toHaveCount(1);
  await expect(ann.connection).toHaveText("Live");
});

test("a model in the browser joins a part, which a view key does not let it rewrite", async ({
  servers,
  room,
  user,
}) => {
  const [features, owner] = await room(await servers.rooms(), FEATURES, "features.omni");
  const [ann, text] = [await user(), main(writeAddress(forViewing(features)))];
  await ann.hands.start(text);
  await expect(ann.element("card")).toBeVisible();
  await ann.button("Run finish").click();
  await expect(ann.result).toContainText("in a room that you may only view");
  await ann.typeAtEnd("own: Node\n");
  await expect(ann.element("own")).toBeVisible();
  await expect(ann.page.getByRole("status", { name: "Saving" })).toHaveText("Saved");
  await ann.page.reload();
  await expect(ann.element("card")).toBeVisible();
  await agreed([ann], (now) => expect(now).toBe(`${text}own: Node\n`));

  // A link to such a model asks first.
  await ann.button("Share").click();
  const [link, bob, sockets] = [
    await ann.page.getByLabel("Link", { exact: true }).inputValue(),
    await user(),
    [] as string[],
  ];
  bob.page.on("websocket", (socket) => sockets.push(socket.url()));
  await bob.page.goto(link);
  await bob.button("Not now").click();
  await expect(bob.element("card")).toBeVisible();
  expect(sockets).toEqual([]);
  owner.append("cash: Node\n");
  await bob.button(/^Load ws:/).click();
  await expect(bob.element("cash")).toBeVisible();

  // Whoever has had the room's edit link may edit it as a part too.
  await (await bob.join(features)).hands.start(text);
  await expect(bob.element("cash")).toBeVisible();
  await bob.button("Run finish").click();
  await expect.poll(() => owner.text).toContain("done=true");
});
