import { ifNotIn } from '@codemirror/autocomplete';
import type { Completion, CompletionSource } from '@codemirror/autocomplete';
import { SQLDialect } from '@codemirror/lang-sql';
import type { SQLDialectSpec } from '@codemirror/lang-sql';
import type { Extension } from '@codemirror/state';
import type { LogStatus } from '../../../core/api/engine';
import { SQL_TABLES, sqlFields } from '../../../core/api/sql';

const words = (...lists: string[]): string[] => lists.join(' ').split(/\s+/);

// Only words that no standard field is named by, so that `time` and `path` are not coloured as keywords.
const KEYWORDS = `all and anti as asc between by case cast create cross delete desc describe distinct drop else end
  except exists explain filter from full group having ilike in inner insert intersect interval into is join left like
  limit not nulls offset on or order over partition pivot replace right select semi set show table temp then union
  unpivot update using values view when where window with`;

const FUNCTIONS = `abs any_value approx_count_distinct avg coalesce concat contains count date_diff date_part date_trunc
  floor greatest lag lead least length lower max median min mode nullif rank regexp_extract regexp_replace round
  row_number split_part stddev string_agg substring sum trim try_cast upper url_decode`;

interface Vocabulary {
  keywords: string[];
  types: string[];
  functions: string[];
  /** Around a name. */
  quote: string;
  syntax: SQLDialectSpec;
}

const VOCABULARIES: Record<LogStatus['dialect'], Vocabulary> = {
  duckdb: {
    keywords: words(KEYWORDS, 'asof exclude macro qualify sample summarize'),
    types: words('bigint boolean date double integer timestamp timestamptz varchar'),
    functions: words(
      FUNCTIONS,
      'arg_max arg_min ends_with epoch epoch_ms json_extract_string list quantile_cont quantile_disc',
      'regexp_matches starts_with strftime time_bucket',
    ),
    quote: '"',
    syntax: { doubleDollarQuotedStrings: true },
  },
  spark: {
    keywords: words(KEYWORDS, 'cache cube lateral rlike rollup tablesample temporary'),
    types: words('bigint boolean date double int string timestamp'),
    functions: words(
      FUNCTIONS,
      'collect_list collect_set count_if date_format endswith explode get_json_object max_by min_by parse_url',
      'percentile percentile_approx regexp_like startswith to_date unix_millis',
    ),
    quote: '`',
    syntax: { identifierQuotes: '`', doubleQuotedStrings: true, backslashEscapes: true },
  },
};

export function sqlLanguage(dialect: LogStatus['dialect']): Extension {
  const { keywords, types, syntax } = VOCABULARIES[dialect];
  return SQLDialect.define({ keywords: keywords.join(' '), types: types.join(' '), ...syntax }).language;
}

export interface Names {
  fields: string[];
  tables: Record<string, string[]>;
}

function optionsFor({ fields, tables }: Names, vocabulary: Vocabulary, isQuoted: boolean): Completion[] {
  const { keywords, types, functions, quote } = vocabulary;
  const named = (detail: string, boost: number) => (label: string) => {
    const isPlain = /^[a-z_]\w*$/i.test(label) && !keywords.includes(label.toLowerCase());
    return {
      label,
      detail,
      boost,
      apply: isPlain && !isQuoted ? label : quote + label.replaceAll(quote, quote + quote) + quote,
    };
  };
  const columns = new Set([...sqlFields(fields).map(({ name }) => name), ...Object.values(tables).flat()]);
  const names = [
    ...[...columns].map(named('column', 2)),
    ...[...SQL_TABLES, ...Object.keys(tables)].map(named('table', 1)),
  ];
  if (isQuoted)
    return names.map((option) => ({ ...option, displayLabel: option.label, label: quote + option.label }));
  return [
    ...names,
    ...functions.map((label) => ({ label, detail: 'function' })),
    ...[...keywords, ...types].map((word) => ({
      label: word.toUpperCase(),
      boost: word === 'where' ? 1 : 0,
    })),
  ];
}

/** Offers columns everywhere, since the table is seldom named before them. */
export const completions = (dialect: LogStatus['dialect'], names: () => Names): CompletionSource =>
  ifNotIn(['String', 'LineComment', 'BlockComment'], (context) => {
    const vocabulary = VOCABULARIES[dialect];
    const { quote } = vocabulary;
    const line = context.state.doc.lineAt(context.pos);
    const isQuoted = line.text.slice(0, context.pos - line.from).split(quote).length % 2 === 0;
    const typed = context.matchBefore(isQuoted ? new RegExp(`${quote}[^${quote}]*`) : /\b[a-z_]\w*/i);
    if (!typed && !context.explicit) return null;
    return { from: typed?.from ?? context.pos, options: optionsFor(names(), vocabulary, isQuoted) };
  });
