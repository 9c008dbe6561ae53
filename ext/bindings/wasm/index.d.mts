/**
 * A value from the database. An INTEGER is a number, or a bigint if a number cannot hold it exactly.
 * A BLOB is a Uint8Array.
 */
export type Value = null | number | bigint | string | Uint8Array;

/** A value for the database. A whole number is bound as an INTEGER, and so is a boolean. */
export type Parameter = Value | boolean | ArrayBuffer;

/** A row, by the names of its columns. Of two columns with one name, it holds the last. */
export type Row = Record<string, Value>;

/** An error that SQLite or the extension reported. */
export class SqliteError extends Error {
  constructor(message: string, code: number);
  /** SQLite's extended result code. Its lowest byte is the primary one. */
  readonly code: number;
}

/** A database in memory, with the extension loaded and autosync on. */
export interface Database {
  /** Runs any number of statements, and stops at the first that fails. */
  exec(sql: string): void;

  /** Runs one statement, with a value for each of its parameters, and gives all its rows. */
  query<T = Row>(sql: string, parameters?: readonly Parameter[]): T[];

  /** The database as a file that any SQLite opens. It fails inside a transaction. */
  export(): Uint8Array<ArrayBuffer>;

  /** Discards the database and frees its memory. Closing it again does nothing. */
  close(): void;
}

/** Opens a copy of a database file, or without `bytes` an empty database. */
export function open(bytes?: Uint8Array | ArrayBuffer): Promise<Database>;
