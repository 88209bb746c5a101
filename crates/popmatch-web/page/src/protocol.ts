// What the page and the engine say to each other. The Rust side of each type has the same name.

export interface Entry {
  file: string;
  sheet: string | null;
  role: string | null;
}

export interface Said {
  key: string;
  value: string;
}

export interface Job {
  entries: Entry[];
  settings: Said[];
}

export interface Problem {
  file: string | null;
  place: string | null;
  text: string;
  buttons: { text: string; preview: string | null; settings: Said[] }[];
  word: string | null;
}

export type Labels = Record<string, { text: string; repeats: boolean; example: string | null }>;

export interface Guessed {
  entries: Entry[];
  problems: Problem[];
}

export interface Column {
  letter: string;
  heading: string;
  role: string | null;
  inDoubt: boolean;
}

export interface Table {
  id: string;
  kind: string;
  source: string;
  headerRows: number;
  rows: number;
  roles: string[];
  columns: Column[];
  firstRows: { number: number; isHeading: boolean; cells: string[]; faults: number[] }[];
}

export interface List {
  name: string;
  capacity: number | null;
  tiers: string[][];
  more: number;
}

export interface Checked {
  tables: Table[];
  applicants: { count: number; first: List[] };
  places: { count: number; first: List[] };
  factColumns: string[];
  guessedPlaces: string | null;
  warnings: Problem[];
  problem: Problem | null;
}

export interface Applicant {
  name: string;
  answered: boolean;
  got: { place: string; rank: number | null; placedBy: string | null; period: string | null }[];
  why: string | null;
}

export interface Seats {
  name: string;
  taken: number;
  capacity: number | null;
  minimum: number;
}

export interface Decided {
  rule: string;
  suggested: string;
  rationale: string | null;
  ties: string;
  draw: string | null;
  rules: { name: string; placed: number; pairs: number; firstChoices: number }[];
  gain: string | null;
  charts: string;
  placed: number;
  filled: number;
  freeSeats: number;
  shortfall: string | null;
  warnings: string[];
  onWishes: string[];
  closed: string[];
  aims: string;
  takesSeveral: boolean;
  hasTies: boolean;
  hasWeights: boolean;
  applicants: Applicant[];
  places: Seats[];
  supervisors: Seats[];
}

export type Kind = "workbook" | "people" | "reasons" | "report" | "certificate" | "options";

/** Each request, with what it takes and what it gives. */
export interface Requests {
  labels: [object, Labels];
  guess: [{ names: string[] }, Guessed];
  check: [{ job: Job }, Checked];
  point: [{ job: Job; table: string; columns: number[]; role: string }, Said[]];
  decide: [{ job: Job }, Decided];
  upgrade: [{ job: Job }, Said[]];
  download: [{ job: Job; kind: Kind }, Uint8Array<ArrayBuffer>];
}

export type ToWorker =
  | { type: "start"; wasm: ArrayBuffer }
  | { type: "file"; name: string; bytes: Uint8Array | null }
  | { type: "ask"; ask: keyof Requests; details: object };

/** Each request gets one of the last three, in the order of asking. */
export type FromWorker =
  | { type: "progress"; steps: number }
  | { type: "answer"; answer: unknown }
  | { type: "problem"; problem: Problem }
  | { type: "crash"; fault: string | null };
