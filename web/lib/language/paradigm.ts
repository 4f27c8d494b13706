// Lays the forms of a lemma out as a table, whatever the model's tags are.

import type { Pair } from "../shared/protocol.js";

export interface Paradigm {
  columns: string[];
  /** For each set of the other features, the forms under each column. */
  rows: Map<string, string[][]>;
}

/** More would not fit a phone. */
const MAX_COLUMNS = 4;

/** Features exclude one another if they have one name, as in `Number=Sing`, or else one place in the analysis. */
function slotOf(feature: string, index: number): string {
  return feature.includes("=") ? (feature.split("=")[0] ?? "") : String(index);
}

function laidOut(pairs: Pair[], slot: string | null): Paradigm {
  const cells = pairs.map(({ form, reading: { features } }) => ({
    form,
    column: features.find((feature, index) => slotOf(feature, index) === slot) ?? "",
    row: features.filter((feature, index) => slotOf(feature, index) !== slot).join(" "),
  }));
  const columns = [...new Set(cells.map((cell) => cell.column))];
  const rows = new Map<string, string[][]>();
  for (const { form, column, row } of cells) {
    const own = rows.get(row) ?? columns.map((): string[] => []);
    rows.set(row, own);
    const forms = own[columns.indexOf(column)];
    if (forms && !forms.includes(form)) {
      forms.push(form);
    }
  }
  return { columns, rows };
}

/** The columns are the feature that leaves the fewest rows, and of those the fewest columns. */
export function paradigmOf(unordered: Pair[]): Paradigm {
  // Short forms are the plain ones, with which a reader expects a table to begin.
  const pairs = unordered.toSorted((one, other) => one.form.length - other.form.length);
  const slots = new Set(pairs.flatMap((pair) => pair.reading.features.map(slotOf)));
  const plain = laidOut(pairs, null);
  const fitting = Array.from(slots, (slot) => laidOut(pairs, slot)).filter(
    ({ columns, rows }) => columns.length <= MAX_COLUMNS && !columns.includes("") && rows.size < plain.rows.size,
  );
  fitting.sort((one, other) => one.rows.size - other.rows.size || one.columns.length - other.columns.length);
  return fitting[0] ?? plain;
}
