import type { ExportForm } from '../../core/api/queries';
import type { ExportPlace } from './headings';

export interface ExportLayout {
  as: ExportForm;
  headings: string[];
  /** The field under each heading. */
  fields: string[];
  /**
   * Rows have few of the log's columns, and the kernel would hold them all for each shape of row. In JSON lines,
   * the headings are then followed by whatever columns of its own each row has.
   */
  isSparse?: boolean;
  /** For `log`, which needs headers. */
  place?: ExportPlace;
}
