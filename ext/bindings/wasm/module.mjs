// SQLite and sqlite-suffix as one ES module, for browsers and Node. index.d.mts has the contract.
//
// Each database has a WebAssembly instance of its own. An instance's memory never shrinks, so this
// is the only way for close() to give it back.

/** @import { Database, Parameter, Row, Value } from "./index.mjs" */

// Constants of SQLite's C interface.
const OK = 0;
const NOMEM = 7;
const ROW = 100;
const DONE = 101;
const INTEGER = 1;
const FLOAT = 2;
const TEXT = 3;
const BLOB = 4;
const TRANSIENT = -1;
const OPEN_READWRITE_CREATE_EXRESCODE = 0x2000006;
const DESERIALIZE_FREEONCLOSE_RESIZEABLE = 3;
const SERIALIZE_NOCOPY = 1;

const WASI_NOT_SUPPORTED = 52;

// The bytes of a database's header that are 2 in WAL mode, and otherwise 1.
const FORMAT_VERSIONS = [18, 19];

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true }); // a leading U+FEFF is data

export class SqliteError extends Error {
  /**
   * @param {string} message
   * @param {number} code
   */
  constructor(message, code) {
    super(message);
    this.name = "SqliteError";
    this.code = code;
  }
}

/** One instance of the binary: its C functions, and ways in and out of its memory. */
class Instance {
  /** @type {Promise<WebAssembly.Module> | undefined} */
  static #compiled;

  /** @type {Record<string, (...values: (number | bigint)[]) => number>} */
  c = {};

  #memory = new WebAssembly.Memory({ initial: 0 });

  /** The address of 8 bytes in which a C function can store a result. */
  out = 0;

  static async create() {
    Instance.#compiled ??= WebAssembly.compile(decodeBase64(BINARY));
    const instance = new Instance();
    const { exports } = await WebAssembly.instantiate(
      await Instance.#compiled,
      instance.#imports(),
    );
    instance.c = /** @type {Instance["c"]} */ (exports);
    instance.#memory = /** @type {WebAssembly.Memory} */ (exports.memory);
    instance.c._initialize();
    instance.out = instance.copyIn(new Uint8Array(8));
    return instance;
  }

  /** What system.c and the C library need from outside. */
  #imports() {
    const clearBoth = (/** @type {number} */ first, /** @type {number} */ second) => {
      this.words(first, 1)[0] = this.words(second, 1)[0] = 0;
      return 0;
    };
    return {
      host: {
        now: Date.now,
        fail: (/** @type {number} */ message) => {
          throw new Error(this.string(message));
        },
        random: (/** @type {number} */ address, /** @type {number} */ size) => {
          crypto.getRandomValues(this.bytes(address, size));
        },
        localTime: (/** @type {number} */ seconds, /** @type {number} */ address) => {
          const time = new Date(seconds * 1000);
          const day = [time.getFullYear(), time.getMonth(), time.getDate()];
          this.words(address, 6).set([
            ...day,
            time.getHours(),
            time.getMinutes(),
            time.getSeconds(),
          ]);
        },
      },
      env: { emscripten_notify_memory_growth() {} },
      wasi_snapshot_preview1: {
        // The environment is empty.
        environ_sizes_get: clearBoth,
        environ_get: () => 0,
        // Linked in by the code that waits for a thread, which cannot run as no thread can start.
        clock_time_get: () => WASI_NOT_SUPPORTED,
      },
    };
  }

  /**
   * A view of memory. Any call of a C function may grow the memory, which empties the view.
   * @param {number} address
   * @param {number} [size] by default, to the end of memory
   */
  bytes(address, size) {
    return new Uint8Array(this.#memory.buffer, address, size);
  }

  /**
   * The same, as 32-bit integers or pointers.
   * @param {number} address
   * @param {number} count
   */
  words(address, count) {
    return new Int32Array(this.#memory.buffer, address, count);
  }

  /**
   * The C string at an address.
   * @param {number} address
   */
  string(address) {
    if (!address) throw outOfMemory();
    const rest = this.bytes(address);
    return decoder.decode(rest.subarray(0, rest.indexOf(0)));
  }

  /**
   * Copies bytes into memory from SQLite's allocator, with a NUL after them, and gives the address.
   * @param {Uint8Array} bytes
   */
  copyIn(bytes) {
    const address = this.c.sqlite3_malloc64(BigInt(bytes.length + 1));
    if (!address) throw outOfMemory();
    const copy = this.bytes(address, bytes.length + 1);
    copy.set(bytes);
    copy[bytes.length] = 0;
    return address;
  }

  /**
   * Calls `use` with the address of a copy of the bytes, and frees the copy.
   * @template T
   * @param {Uint8Array} bytes
   * @param {(address: number) => T} use
   */
  withCopy(bytes, use) {
    const address = this.copyIn(bytes);
    try {
      return use(address);
    } finally {
      this.c.sqlite3_free(address);
    }
  }
}

/** @implements {Database} */
class Connection {
  /** @type {Instance | null} */
  #instance;
  #db;

  /**
   * @param {Instance} instance
   * @param {Uint8Array} file
   */
  constructor(instance, file) {
    const { c, out } = instance;
    this.#instance = instance;
    const opened = instance.withCopy(encoder.encode(":memory:"), (name) =>
      c.sqlite3_open_v2(name, out, OPEN_READWRITE_CREATE_EXRESCODE, 0),
    );
    this.#db = instance.words(out, 1)[0];
    this.#check(opened);

    const address = instance.copyIn(file);
    const copy = instance.bytes(address, file.length);
    // A database in memory cannot be in WAL mode.
    for (const at of FORMAT_VERSIONS) if (copy[at] === 2) copy[at] = 1;
    const size = BigInt(file.length);
    this.#check(
      c.sqlite3_deserialize(this.#db, 0, address, size, size, DESERIALIZE_FREEONCLOSE_RESIZEABLE),
    );
    // Bytes that are no database fail here, and not at their first use.
    this.exec("SELECT 1 FROM sqlite_schema LIMIT 1");
    this.exec("SELECT suffix_autosync()");
  }

  /** @param {string} sql */
  exec(sql) {
    const { c } = this.#open;
    this.#open.withCopy(encodeSql(sql), (text) =>
      this.#check(c.sqlite3_exec(this.#db, text, 0, 0, 0)),
    );
  }

  /**
   * @template [T=Row]
   * @param {string} sql
   * @param {readonly Parameter[]} parameters
   */
  query(sql, parameters = []) {
    const { c } = this.#open;
    if (!Array.isArray(parameters)) throw new TypeError("the parameters must be an array");
    const statement = this.#prepare(sql);
    try {
      const wanted = c.sqlite3_bind_parameter_count(statement);
      if (parameters.length !== wanted) {
        throw new RangeError(`the statement takes ${wanted} parameters, not ${parameters.length}`);
      }
      for (let i = 0; i < wanted; i++) this.#check(this.#bind(statement, i + 1, parameters[i]));
      return /** @type {T[]} */ (statement ? this.#rows(statement) : []);
    } finally {
      c.sqlite3_finalize(statement);
    }
  }

  export() {
    const instance = this.#open;
    const { c, out } = instance;
    if (!c.sqlite3_get_autocommit(this.#db)) {
      throw new Error("export() cannot run inside a transaction: COMMIT or ROLLBACK first");
    }
    const address = c.sqlite3_serialize(this.#db, 0, out, SERIALIZE_NOCOPY);
    // The size has 64 bits, of which memory can fill only the lower 31.
    return instance.bytes(address, instance.words(out, 1)[0]).slice();
  }

  close() {
    this.#instance = null;
  }

  get #open() {
    if (!this.#instance) throw new Error("the database is closed");
    return this.#instance;
  }

  /**
   * Throws the connection's error unless `code` is OK.
   * @param {number} code
   */
  #check(code) {
    if (code === OK) return;
    throw new SqliteError(this.#open.string(this.#open.c.sqlite3_errmsg(this.#db)), code);
  }

  /**
   * Prepares the only statement of `sql`. If that holds none, it gives 0.
   * @param {string} sql
   */
  #prepare(sql) {
    const instance = this.#open;
    const { c, out } = instance;
    return instance.withCopy(encodeSql(sql), (text) => {
      this.#check(c.sqlite3_prepare_v2(this.#db, text, -1, out, out + 4));
      const [statement, rest] = instance.words(out, 2);
      if (NO_STATEMENT.test(instance.string(rest))) return statement;
      c.sqlite3_finalize(statement);
      throw new RangeError("query() takes one statement: use exec() for several");
    });
  }

  /**
   * Binds a value to the parameter with that number, and gives SQLite's result code.
   * @param {number} statement
   * @param {number} number
   * @param {unknown} value
   */
  #bind(statement, number, value) {
    const instance = this.#open;
    const { c } = instance;
    if (value === null) return c.sqlite3_bind_null(statement, number);
    if (typeof value === "number" && !Number.isSafeInteger(value)) {
      return c.sqlite3_bind_double(statement, number, value);
    }
    if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean") {
      const integer = BigInt(value);
      if (BigInt.asIntN(64, integer) !== integer) {
        throw new RangeError(`parameter ${number} does not fit in 64 bits`);
      }
      return c.sqlite3_bind_int64(statement, number, integer);
    }
    const bytes = typeof value === "string" ? encoder.encode(value) : asBytes(value);
    if (!bytes) {
      throw new TypeError(
        `parameter ${number} must be null, a number, a bigint, a boolean, a string or bytes`,
      );
    }
    const bind = typeof value === "string" ? c.sqlite3_bind_text : c.sqlite3_bind_blob;
    return instance.withCopy(bytes, (at) => bind(statement, number, at, bytes.length, TRANSIENT));
  }

  /**
   * Steps a statement to its end.
   * @param {number} statement
   * @returns {Row[]}
   */
  #rows(statement) {
    const instance = this.#open;
    const { c } = instance;
    let code = c.sqlite3_step(statement);
    const names = Array.from({ length: c.sqlite3_data_count(statement) }, (_, column) =>
      instance.string(c.sqlite3_column_name(statement, column)),
    );
    const rows = [];
    for (; code === ROW; code = c.sqlite3_step(statement)) {
      rows.push(Object.fromEntries(names.map((name, i) => [name, this.#value(statement, i)])));
    }
    if (code !== DONE) this.#check(code);
    return rows;
  }

  /**
   * One column of a statement's current row.
   * @param {number} statement
   * @param {number} column
   * @returns {Value}
   */
  #value(statement, column) {
    const instance = this.#open;
    const { c } = instance;
    const type = c.sqlite3_column_type(statement, column);
    if (type === FLOAT) return c.sqlite3_column_double(statement, column);
    if (type === INTEGER) {
      const integer = BigInt(c.sqlite3_column_int64(statement, column));
      return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
    }
    if (type !== TEXT && type !== BLOB) return null;
    const read = type === TEXT ? c.sqlite3_column_text : c.sqlite3_column_blob;
    const address = read(statement, column);
    if (!address && c.sqlite3_errcode(this.#db) === NOMEM) throw outOfMemory();
    const bytes = instance.bytes(address, c.sqlite3_column_bytes(statement, column));
    return type === TEXT ? decoder.decode(bytes) : bytes.slice();
  }
}

// SQL that holds only white space, semicolons and comments.
const NO_STATEMENT = /^(?:[\s;]|--[^\n]*(?:\n|$)|\/\*(?:(?!\*\/)[^])*(?:\*\/|$))*$/;

function outOfMemory() {
  return new SqliteError("out of memory", NOMEM);
}

/** @param {unknown} sql */
function encodeSql(sql) {
  if (typeof sql !== "string") throw new TypeError("the SQL must be a string");
  // SQLite would silently ignore all that follows it.
  if (sql.includes("\0"))
    throw new RangeError("the SQL holds a NUL: bind such text as a parameter");
  return encoder.encode(sql);
}

/**
 * The bytes of a Uint8Array or an ArrayBuffer, or null for anything else.
 * @param {unknown} value
 */
function asBytes(value) {
  if (value instanceof Uint8Array) return value;
  return value instanceof ArrayBuffer ? new Uint8Array(value) : null;
}

/** @param {string} text */
function decodeBase64(text) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

/** @type {typeof import("./index.mjs").open} */
export async function open(bytes = new Uint8Array()) {
  const file = asBytes(bytes);
  if (!file) throw new TypeError("open() takes a database file as a Uint8Array or an ArrayBuffer");
  return new Connection(await Instance.create(), file);
}

// The build puts the binary here, in base 64.
const BINARY = "";
