/** A connection that can load extensions, such as better-sqlite3's or node:sqlite's. */
export interface Database {
  loadExtension(path: string): unknown;
  /** Without this method, `load` cannot turn autosync on. */
  exec?(sql: string): unknown;
}

export interface LoadOptions {
  /**
   * Whether to call suffix_autosync(), so that this connection's commits keep every followed index
   * current. It is true by default.
   */
  autosync?: boolean;
}

/** The absolute path of the loadable extension. */
export function getLoadablePath(): string;

/** Loads the extension into one connection. */
export function load(db: Database, options?: LoadOptions): void;
