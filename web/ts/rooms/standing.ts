// How a room stands, in words.

import { hostOf } from "./address";
import type { Gathering, Member } from "./gathering";

export interface Standing {
  tone: "success" | "neutral" | "warning" | "failure";
  word: string;
  /** What that means, and what to do. */
  advice: string;
}

/** An edit that is confirmed within this time is not worth a word. */
export const SLOW_MILLIS = 1500;

export function standingOf({ connection, files, prefix, isShown }: Member): Standing {
  if (!connection) return { tone: "neutral", word: "In this browser", advice: "" };
  const host = hostOf(connection.address);
  const failure = (word: string, advice: string): Standing => ({ tone: "failure", word, advice });
  const kept = connection.isKept
    ? "Your edits are kept in this browser"
    : "This browser keeps no copy, so leave the page open. Your edits wait here";
  if (files.isTooNew) return failure("Too new", "This room is for a newer version of the studio. Reload the page.");
  switch (connection.state) {
    case "wrong key":
      return failure("Wrong key", "This key does not open the room. Ask for its link again.");
    case "room too large":
      return failure(
        "Too large",
        `The room would be larger than ${host} allows. Undo or delete something, and it goes on.`,
      );
    case "server full":
      return failure("Server full", `${host} has as many rooms as it allows. Ask whoever runs it, or use another.`);
    case "room crowded":
      return failure("Room full", `The room has as many people as ${host} allows. You join when somebody leaves.`);
    case "connecting":
      return { tone: "neutral", word: "Connecting…", advice: `Connecting to ${host}.` };
    case "offline": {
      const meanwhile = prefix
        ? "The part is left out, and comes back by itself."
        : isShown && connection.mayEdit
          ? `${kept}, and merge when it is back.`
          : "The studio keeps trying.";
      return { tone: "warning", word: "Offline", advice: `${host} cannot be reached. ${meanwhile}` };
    }
  }
  if (!isShown && connection.doc.getMap("files").size === 0) {
    return {
      tone: "warning",
      word: "Empty",
      advice: `${host} has no such room. It appears if somebody with a copy opens it.`,
    };
  }
  if (!connection.mayEdit)
    return { tone: "success", word: "View only", advice: "You see every edit, and can make none." };
  if (Date.now() - (connection.unsentSince ?? Date.now()) >= SLOW_MILLIS) {
    return { tone: "warning", word: "Sending…", advice: `${host} has not confirmed your latest edits yet.` };
  }
  return { tone: "success", word: "Live", advice: `${host} has all your edits.` };
}

/** Of the model as a whole: that of its own room, unless all is well there and not with a part. */
export function overallStanding({ own, parts }: Gathering): Standing {
  const [first, all] = [standingOf(own), [...parts.values()].map(standingOf)];
  const unwell = all.filter(({ tone }) => tone !== "success");
  const [worst] = unwell.toSorted((a, b) => Number(a.tone === "neutral") - Number(b.tone === "neutral"));
  if (own.connection && (first.tone !== "success" || !worst)) return first;
  if (!worst)
    return {
      tone: "success",
      word: all.length > 1 ? "Parts live" : "Part live",
      advice: "Every part has been reached.",
    };
  const word = unwell.length > 1 ? `${unwell.length} parts missing` : `Part: ${worst.word.toLowerCase()}`;
  return { ...worst, word };
}
