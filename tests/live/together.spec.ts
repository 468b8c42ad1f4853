// Several browser profiles in one room.

import AxeBuilder from "@axe-core/playwright";
import { forViewing, newAddress, readLink } from "../../web/ts/rooms/address";
import { agreed, expect, test } from "./team";

const MODEL = `node T { n : int; m : int; }

a: T(n=10) --> b: T
c: T

rule grow { pattern { x: T; if { x.n == 10; } } modify { x --> y: T; y --> y; eval { x.n = 11; } } }
`;

test("a model becomes a room, in which edits and cursors reach the others", async ({ servers, user }) => {
  const [server, ann, bob] = [await servers.rooms(), await user(), await user()];
  const requests: string[] = [];
  ann.page.on("request", (request) => requests.push(request.url()));
  await ann.hands.start(MODEL);
  expect(requests.join()).not.toContain("rooms.js");

  await ann.button("Work together").click();
  await ann.dialog.getByLabel("Your name").fill("<b>First</b>");
  await server.kill();
  await ann.dialog.getByLabel("Server").fill(server.url);
  await ann.button("Start a room").click();
  await expect(ann.dialog.getByRole("alert")).toContainText("cannot be reached");
  await server.restart();
  await ann.button("Start a room").click();
  const link = await ann.dialog.getByLabel("Edit link", { exact: true }).inputValue();
  await expect(ann.connection).toHaveText("Live");
  expect(ann.page.url()).toBe(link);
  await bob.page.goto(link);
  await expect(ann.dialog.getByRole("list", { name: "People" }).getByRole("listitem")).toHaveCount(2);
  expect((await new AxeBuilder({ page: ann.page }).analyze()).violations).toEqual([]);
  await ann.page.keyboard.press("Escape");

  await ann.typeAtEnd("d: T\n");
  await expect(bob.element("d")).toBeVisible();
  await expect(bob.editor.locator(".guest-caret")).toHaveAttribute("data-name", "<b>First</b>");
  await ann.hands.click(ann.element("c"));
  await expect(bob.element("c")).toHaveClass(/is-theirs/);
  await expect(bob.editor.locator(".guest-text").first()).toContainText("c");
  await expect(bob.page.locator(".guest-pointer")).toHaveText("<b>First</b>");
  const [tip, box] = [await bob.page.locator(".guest-pointer").boundingBox(), await bob.hands.middle(bob.element("c"))];
  expect(Math.hypot((tip?.x ?? 0) - box[0], (tip?.y ?? 0) - box[1])).toBeLessThan(60);

  await bob.button("Run grow").click();
  await agreed([ann, bob], (text) => expect(text).toMatch(/n=11.*t1_\w{4}/s));
  await expect(ann.element("c")).toHaveClass(/is-selected/);
  await ann.button("Undo").click();
  await agreed([ann, bob], (text) => expect([text.includes("d: T"), text.includes("n=11")]).toEqual([false, true]));
  await expect(ann.button("Undo")).toHaveAttribute("aria-disabled", "true");
  await bob.button("Undo").click();
  await agreed([ann, bob], (text) => expect(text).toBe(MODEL));
  await ann.button("Redo").click();
  await expect(bob.element("d")).toBeVisible();

  await bob.button(/^Work together: Live, with 1 other/).click();
  await bob.button("Leave with a copy").click();
  await bob.typeAtEnd("own: T\n");
  await expect(bob.page.getByRole("status", { name: "Saving" })).toHaveText("Saved");
  await expect(ann.button("Work together: Live")).toBeVisible();
  expect(await ann.hands.text()).not.toContain("own");
  await bob.button("Work together").click();
  await bob.dialog.getByRole("button", { name: /^model 127/ }).click();
  await agreed([ann, bob]);
});

test("concurrent gestures converge on a valid model", async ({ servers, room, user }) => {
  const [address] = await room(await servers.rooms(), MODEL);
  const both = [await (await user()).join(address), await (await user()).join(address)];
  await Promise.all(both.map((one) => one.setOffline(true)));
  await Promise.all(
    both.map(async (one, index) => {
      await one.dragBy("c", 40 + 30 * index, 120);
      await one.set("a", "n", `${23 + 22 * index}`);
      await one.set("b", index ? "n" : "m", "7");
      await one.hands.tool("T").click();
      await one.page.mouse.click(...(await one.hands.spot(0.15 + 0.7 * index, 0.2)));
      await expect(one.page.getByLabel("New name")).toBeFocused();
      await one.page.keyboard.press("Escape");
    }),
  );
  const places = await Promise.all(both.map(async ({ hands }) => /c at .*/.exec(await hands.text())?.[0]));
  await Promise.all(both.map((one) => one.setOffline(false)));
  await agreed(both, (text) => {
    expect(text).toMatch(/^a: T\(n=(23|45)\) --> b: T\((m=7, n=7|n=7, m=7)\)$/m);
    expect(new Set(text.match(/^t1_\w{4}: T$/gm)).size).toBe(2);
    expect(places).toContain(text.match(/c at .*/g)?.join());
  });
  for (const one of both) await expect(one.problems).toHaveText("No problems");

  // A drag is not lost when the text changes under it.
  const [ann, bob] = both as [(typeof both)[0], (typeof both)[0]];
  const [before, [x, y]] = [
    / a at .*/.exec(await ann.hands.text())?.[0] ?? "",
    await ann.hands.middle(ann.element("a")),
  ];
  await ann.hands.drag([x, y], [x - 60, y - 40], false);
  await bob.typeAtEnd("late: T\n");
  await expect(bob.element("late")).toBeAttached();
  await ann.page.mouse.up();
  await agreed(both, (text) => expect([text.includes(before), text.includes("late: T")]).toEqual([false, true]));
});

test("an offline edit merges, and a reference to what was deleted meanwhile is a problem", async ({
  servers,
  room,
  user,
}) => {
  const server = await servers.rooms();
  const [address] = await room(server, MODEL);
  const [ann, bob] = [await (await user()).join(address), await (await user()).join(address)];
  await ann.setOffline(true);
  await ann.typeAtEnd('b -:Edge(note="mine")-> c\n');
  await bob.hands.click(bob.element("c"));
  await bob.page.keyboard.press("Delete");
  await expect(bob.element("c")).toHaveCount(0);
  await ann.setOffline(false);
  await agreed([ann, bob], (text) =>
    expect([text.includes("\nc: T"), text.includes('"mine")-> c')]).toEqual([false, true]),
  );
  for (const one of [ann, bob]) await expect(one.problems).toContainText("unknown element c");
  await bob.button("Undo").click();
  await expect(ann.problems).toHaveText("No problems");
});

test("a server is killed and restarted, and no edit is lost", async ({ servers, room, user }) => {
  const server = await servers.rooms();
  const [address, witness] = await room(server, MODEL);
  const [ann, bob] = [await (await user()).join(address), await (await user()).join(address)];
  await ann.typeAtEnd("before: T\n");
  await expect.poll(() => witness.text).toContain("before");
  await server.kill();
  await expect(bob.connection).toHaveText("Offline");
  await ann.page.close();
  await bob.typeAtEnd("meanwhile: T\n");
  await expect(bob.element("meanwhile")).toBeVisible();
  await bob.page.reload();
  await expect(bob.element("meanwhile")).toBeVisible();
  await expect(bob.connection).toHaveText("Offline");

  await server.restart();
  await expect(bob.connection).toHaveText("Live");
  const newcomer = await (await user()).join(address);
  await agreed([bob, newcomer], (text) =>
    expect([/^before: T$/m.test(text), /^meanwhile: T$/m.test(text)]).toEqual([true, true]),
  );
});

test("two instances behind Redis are one room", async ({ servers, room, user }) => {
  const { url } = await servers.redis();
  const [first, second] = [
    await servers.rooms("rooms.sqlite", "--redis", url),
    await servers.rooms("rooms.sqlite", "--redis", url),
  ];
  const [address] = await room(first, MODEL);
  const [ann, bob] = [
    await (await user()).join(address),
    await (await user()).join({ ...address, server: second.url }),
  ];
  await Promise.all([ann.set("a", "n", "1"), bob.set("c", "n", "2")]);
  const text = await agreed([ann, bob], (text) => expect(text).toMatch(/a: T\(n=1\).*c: T\(n=2\)/s));
  await expect(bob.element("a")).toHaveClass(/is-theirs/);
  await first.kill();
  await bob.typeAtEnd("after: T\n");
  await first.restart();
  await agreed([ann, bob], (now) => expect(now).toBe(`${text}after: T\n`));
});

test("a view-only link shows the room and changes nothing, and a bad one says so", async ({ servers, room, user }) => {
  const server = await servers.rooms();
  const [address, owner] = await room(server, MODEL);
  const viewer = await (await user()).join(forViewing(address), "View only");
  await viewer.typeAtEnd("typed: T\n");
  await viewer.hands.click(viewer.element("c"));
  await viewer.page.keyboard.press("Delete");
  await viewer.button("Run grow").click();
  await expect(viewer.result).toContainText("You may only view this room");
  owner.append("news: T\n");
  await agreed([viewer], (text) => expect(text).toBe(`${MODEL}news: T\n`));
  await viewer.button(/^Work together: View only/).click();
  await expect(viewer.dialog.getByRole("textbox", { name: /link/ })).toHaveCount(1);
  expect(
    readLink((await viewer.dialog.getByRole("textbox", { name: /link/ }).inputValue()).split("#r=")[1] ?? ""),
  ).toEqual(forViewing(address));
  await viewer.page.keyboard.press("Escape");

  await viewer.join({ ...address, key: newAddress(server.url).key }, "Wrong key");
  await viewer.join({ ...address, key: "12" }, "Bad link");
  await expect(viewer.page.getByText("It is cut off or damaged")).toBeVisible();
  await viewer.join(newAddress(server.url), "Empty");
  await viewer.button("Start an empty model").click();
  await viewer.typeAtEnd("own: Node");
  await expect(viewer.element("own")).toBeVisible();
  expect(owner.text).toBe(`${MODEL}news: T\n`);
});

test("a room that is too large says so, and goes on once the edit is undone", async ({ servers, room, user }) => {
  const [address, owner] = await room(await servers.rooms("rooms.sqlite", "--max-room-kib", "2"), MODEL);
  const ann = await (await user()).join(address);
  await ann.typeAtEnd(`// ${"long ".repeat(500)}`);
  await expect(ann.connection).toHaveText("Too large");
  await ann.button("Undo").click();
  await ann.typeAtEnd("small: T\n");
  await expect.poll(() => owner.text).toBe(`${MODEL}small: T\n`);
  await expect(ann.connection).toHaveText("Live");
});

test("one person's typing disturbs neither another's typing nor their drawing", async ({ servers, room, user }) => {
  const [address] = await room(await servers.rooms(), MODEL);
  const [ann, bob] = [await (await user()).join(address), await (await user()).join(address)];
  await ann.editor.press("ControlOrMeta+Home");
  await bob.editor.press("ControlOrMeta+End");
  const lines = ["// from the top, key by key\n", "// and from the bottom too\n"] as const;
  await Promise.all([ann.page.keyboard.type(lines[0], { delay: 15 }), bob.page.keyboard.type(lines[1], { delay: 15 })]);
  await agreed([ann, bob], (text) => expect(text).toBe(lines[0] + MODEL + lines[1]));

  await ann.hands.click(ann.element("a"));
  await ann.hands.field("n").fill("4");
  await bob.set("a", "m", "5");
  await expect(ann.hands.field("m")).toHaveValue("5");
  await ann.page.keyboard.type("2\n");
  await agreed([ann, bob], (text) => expect(text).toContain("a: T(n=42, m=5)"));

  await bob.typeAtEnd("half: T(n=");
  await expect(ann.problems).toContainText("error");
  await ann.dragBy("c", 40, 80);
  await agreed([ann, bob], (text) => expect(text).toContain("c at ("));
  await bob.page.keyboard.insertText("1)\n");
  await expect(ann.element("half")).toBeAttached();
  await expect(ann.problems).toHaveText("No problems");
});
