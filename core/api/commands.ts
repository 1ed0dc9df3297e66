export interface CommandInfo {
  title: string;
  /** In Electron's accelerator notation. */
  keys?: string;
}

/** What menus, shortcuts and the palette can ask of the window. */
export const COMMANDS = {
  open: { title: 'Open files…', keys: 'CmdOrCtrl+O' },
  openFolder: { title: 'Open a folder…', keys: 'CmdOrCtrl+Shift+O' },
  connect: { title: 'Connect to Spark…' },
  openSample: { title: 'Open the sample log' },
  clearRecent: { title: 'Clear recent logs' },
  cache: { title: 'Index on disk…' },
  reload: { title: 'Read the log again', keys: 'F5' },
  follow: { title: 'Follow new lines', keys: 'F' },
  format: { title: 'Log format…' },
  exportCsv: { title: 'Export lines as CSV…', keys: 'CmdOrCtrl+E' },
  exportColumns: { title: 'Export the shown columns as CSV…' },
  exportJson: { title: 'Export lines as JSON…' },
  exportRaw: { title: 'Export the original lines…' },
  exportParquet: { title: 'Export lines as Parquet…' },
  exportParquetByDay: { title: 'Export lines as Parquet, by day…' },
  saveTable: { title: 'Save as a table…' },
  close: { title: 'Close the log', keys: 'CmdOrCtrl+W' },

  editFilter: { title: 'Edit the filter', keys: '/' },
  onlyErrors: { title: 'Show only errors', keys: 'CmdOrCtrl+Shift+E' },
  widenTime: { title: 'Widen the time range', keys: 'Z' },
  clearFilter: { title: 'Clear the filter', keys: 'CmdOrCtrl+Shift+X' },
  saveFilter: { title: 'Save the filter…', keys: 'CmdOrCtrl+S' },

  find: { title: 'Find…', keys: 'CmdOrCtrl+F' },
  findNext: { title: 'Find next', keys: 'F3' },
  findPrevious: { title: 'Find previous', keys: 'Shift+F3' },
  highlight: { title: 'Highlight text…' },
  nextHighlight: { title: 'Next highlight', keys: 'H' },
  previousHighlight: { title: 'Previous highlight', keys: 'Shift+H' },

  palette: { title: 'Command palette…', keys: 'CmdOrCtrl+K' },
  showLines: { title: 'Show lines', keys: 'CmdOrCtrl+1' },
  showEndpoints: { title: 'Show endpoints', keys: 'CmdOrCtrl+2' },
  showClients: { title: 'Show clients and other groups', keys: 'CmdOrCtrl+3' },
  showSql: { title: 'Show SQL', keys: 'CmdOrCtrl+Shift+L' },
  showPatterns: { title: 'Show patterns' },
  showIncidents: { title: 'Show incidents', keys: 'CmdOrCtrl+I' },
  explain: { title: 'Explain what the filter keeps', keys: 'X' },
  compare: { title: 'Compare two times or files' },
  showSlowest: { title: 'Show the 25 slowest paths' },
  toggleRaw: { title: 'Switch between columns and raw text', keys: 'R' },
  toggleWrap: { title: 'Wrap or unwrap raw text', keys: 'W' },
  toggleContext: { title: 'Show or hide the entries around matches', keys: 'A' },
  toggleElapsed: { title: 'Show or hide the time between lines', keys: 'T' },
  toggleReading: { title: 'Reading layout', keys: 'L' },
  toggleCharts: { title: 'Show or hide the charts', keys: 'CmdOrCtrl+J' },
  toggleFacets: { title: 'Show or hide the facets', keys: 'CmdOrCtrl+B' },
  zone: { title: 'Display zone…' },

  back: { title: 'Back', keys: 'Alt+Left' },
  forward: { title: 'Forward', keys: 'Alt+Right' },
  goTo: { title: 'Go to a time or line…', keys: 'CmdOrCtrl+G' },
  nextError: { title: 'Next error', keys: 'E' },
  previousError: { title: 'Previous error', keys: 'Shift+E' },
  showInContext: { title: 'Show the line in context', keys: 'C' },
  showClient: { title: "Show this client's requests", keys: 'Shift+C' },
  measureFrom: { title: 'Measure time from this line', keys: 'Shift+T' },
  bookmark: { title: 'Bookmark the line', keys: 'B' },
  nextLog: { title: 'Next log', keys: 'Ctrl+Tab' },
  previousLog: { title: 'Previous log', keys: 'Ctrl+Shift+Tab' },

  help: { title: 'Filters and shortcuts', keys: 'F1' },
} as const satisfies Record<string, CommandInfo>;

export type CommandId = keyof typeof COMMANDS;

export const commandInfo = (id: CommandId): CommandInfo => COMMANDS[id];

/** Keys that write or move the caret in a text box, and so are shortcuts only outside one. */
export const isTypingKey = (keys: string): boolean => !/Ctrl|F\d/.test(keys);
