import type { ComponentChildren, VNode } from 'preact';

interface TableProps<Row> {
  label: string;
  rows: Row[];
  keyOf: (row: Row) => string | number;
  /** Each heading with its cell. A column headed `Actions` shows no heading. */
  columns: Record<string, (row: Row) => ComponentChildren>;
}

/** On a phone, each row becomes a card with the headings as labels. */
export function Table<Row>({ label, rows, keyOf, columns }: TableProps<Row>): VNode {
  const cells = Object.entries(columns);
  return (
    <table class="table" aria-label={label}>
      <thead>
        <tr>
          {cells.map(([heading]) => (
            <th key={heading} scope="col">
              <span class={heading === 'Actions' ? 'visually-hidden' : undefined}>{heading}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={keyOf(row)}>
            {cells.map(([heading, cell]) => (
              <td key={heading} data-label={heading}>
                <div>{cell(row)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
