// What the build supplies.

declare const WORKER_SCRIPT: string;

declare module "*.csv" {
  const text: string;
  export default text;
}
