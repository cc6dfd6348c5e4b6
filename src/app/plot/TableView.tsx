import type { ReactNode } from "react";
import { typeset } from "../../basis/phrases.ts";
import type { Table } from "../../figures/table.ts";
import { Subscripted } from "./legend-parts.tsx";

/** A figure's table as HTML. Its input columns head the rows, and its result columns fill them. */
export function TableView({ table: { caption, inputs, results } }: { table: Table }): ReactNode {
  return (
    <table className="fit-errors error-table">
      <caption>
        <Subscripted text={caption} />
      </caption>
      <thead>
        <tr>
          {[...inputs, ...results].map(([name]) => (
            <th key={name} scope="col">
              <Subscripted text={name} />
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {inputs[0][1].map((_, k) => (
          <tr key={k}>
            {inputs.map(([name, values]) => (
              <th key={name} scope="row">
                {typeset(values[k], 6)}
              </th>
            ))}
            {results.map(([name, values]) => (
              <td key={name}>{Number.isFinite(values[k]) ? typeset(values[k], 6) : "undefined"}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
