// Object.keys and Object.entries with the keys' type kept. Use them only on objects that hold no other keys.
export const keysOf = <Table extends object>(table: Table) => Object.keys(table) as (keyof Table & string)[];

export const entriesOf = <Table extends object>(table: Table) => keysOf(table).map((key) => [key, table[key]] as const);
