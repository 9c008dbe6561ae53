/** A connection that can load extensions, such as better-sqlite3's. */
export interface Database {
  loadExtension(path: string): unknown;
}

/** The absolute path of the loadable extension. */
export function getLoadablePath(): string;

/** Loads the extension into one connection. */
export function load(db: Database): void;
