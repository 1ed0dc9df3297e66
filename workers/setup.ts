export interface WorkerSetup {
  /** The folder of the built files. */
  root: string;
  kernel: WebAssembly.Module;
  useKernel: boolean;
}
