// Class models of any size, shaped like those of real systems: modules of 12 to 37 classes that hang together, with a
// few hubs each, and with fewer associations between modules, mostly near ones.

export interface Shape {
  classes: number;
  /** Whether the modules are packages, which lie in further packages if there are many. */
  hasPackages: boolean;
}

const NOUNS =
  `Account Address Asset Batch Booking Budget Carrier Claim Contract Coupon Customer Delivery Device Document
  Event Invoice Item Ledger Licence Member Message Offer Order Parcel Partner Payment Policy Price Product Quote Receipt
  Refund Region Route Schedule Session Shipment Site Stock Supplier Task Ticket Vehicle Voucher`.split(/\s+/);
const KINDS = ["", "", "", "Line", "Rule", "Type", "Entry", "History", "Group", "Request"];
const ATTRIBUTES = `id: Key, name: String, created: Date, amount: Money, status: Status, note: Text, rank: Integer,
  validUntil: Date, isActive: Boolean, code: String`.split(/,\s+/);
const OPERATIONS = ["total(): Money", "validate(): Boolean", "cancel(reason: Text)", "copy()"];
const PER_PACKAGE = 10;

/** The same text for the same shape. Class n is called `cn`, and there are about 1.5 lines for each. */
export function classModel({ classes, hasPackages }: Shape): string {
  let seed = 1;
  const below = (bound: number) => {
    seed = (seed * 48271) % 2147483647;
    return Math.floor((seed / 2147483647) * bound);
  };
  const pick = (words: string[]) => words[below(words.length)] ?? "";
  const some = (words: string[], count: number) => {
    const first = below(words.length - count + 1);
    return words.slice(first, first + count).map((word) => `"${word}"`);
  };
  const declare = (index: number) => {
    const operations = below(3) ? "" : `, operations=[${some(OPERATIONS, 1 + below(2)).join(", ")}]`;
    const attributes = some(ATTRIBUTES, 1 + below(4)).join(", ");
    return `c${index}: Class(name="${pick(NOUNS)}${pick(KINDS)}${index}", attributes=[${attributes}]${operations})`;
  };
  const associate = (one: number, many: number) => {
    const whole = below(5) ? "" : ", aggregation=composite";
    const role = below(2) ? "" : `name="${pick(NOUNS).toLowerCase()}s", `;
    const ends = [`multiplicity="1"${whole}`, `${role}multiplicity="*"`].map((end) => `AssociationEnd(${end})`);
    return `:Association[c${one} | ${ends[0]}, c${many} | ${ends[1]}]`;
  };

  const starts: number[] = [];
  let modules: string[][] = [];
  for (let first = 0; first < classes; ) {
    const size = Math.min(12 + below(26), classes - first);
    const lines = Array.from({ length: size }, (_, index) => declare(first + index));
    for (let index = 1; index < size; index++) {
      const [child, parent] = [first + index, first + Math.min(below(index), below(index))];
      lines.push(below(3) ? associate(parent, child) : `c${child} -:Generalization-> c${parent}`);
      if (below(5) < 2) lines.push(associate(first + below(index), child));
    }
    for (let count = starts.length ? Math.ceil(size / 12) : 0; count > 0; count--) {
      const back = below(below(8) ? Math.min(starts.length, 4) : starts.length);
      lines.push(associate((starts.at(-1 - back) ?? 0) + below(4), first + below(size)));
    }
    starts.push(first);
    modules.push(lines);
    first += size;
  }

  for (let depth = 0; hasPackages && (depth === 0 || modules.length > 3 * PER_PACKAGE); depth++) {
    const count = depth === 0 ? 1 : PER_PACKAGE;
    modules = Array.from({ length: Math.ceil(modules.length / count) }, (_, index) => {
      const contents = modules.slice(index * count, (index + 1) * count).flat();
      const name = `${pick(NOUNS)} ${["module", "services", "domain"][depth] ?? "system"} ${index}`;
      return [`p${depth}_${index}: Package(name="${name}") {`, ...contents.map((line) => `  ${line}`), "}"];
    });
  }
  return `use uml;\n\n${modules.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

/** Each statement is one element. */
export function countElements(text: string): number {
  return text.match(/^ *(c\d|p\d|:Association)/gm)?.length ?? 0;
}

/** The model with the most classes that has no more than so many elements. */
export function modelOfElements(elements: number, hasPackages: boolean): string {
  let [fits, exceeds] = [1, elements];
  while (exceeds - fits > 1) {
    const classes = (fits + exceeds) >> 1;
    if (countElements(classModel({ classes, hasPackages })) <= elements) fits = classes;
    else exceeds = classes;
  }
  return classModel({ classes: fits, hasPackages });
}
