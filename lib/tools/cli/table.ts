/** The rows as lines, with their columns aligned and `gap` between them. */
export function aligned(rows: readonly (readonly string[])[], gap: string): string[] {
  const widths = rows[0].map((_, j) => Math.max(...rows.map((row) => row[j].length)));
  return rows.map((row) => row.map((cell, j) => cell.padEnd(widths[j])).join(gap).trimEnd()); // prettier-ignore
}
