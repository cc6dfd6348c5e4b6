export const whole = (value) => Math.round(value).toLocaleString("en-US");
export const figure = (value) => (value >= 100 ? whole(value) : value.toPrecision(3));
export const times = (ratio) => `${figure(ratio)}×`;

/** Prints rows with the same keys as a Markdown table. */
export function printTable(title, rows) {
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(String))];
  const widths = lines[0].map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  lines.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  console.log(`\n${title}\n`);
  for (const line of lines) console.log(`| ${line.map((cell, k) => cell.padEnd(widths[k])).join(" | ")} |`);
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}
