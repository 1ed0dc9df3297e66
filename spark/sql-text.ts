// The only ways for outside text to enter a statement.

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** `$` is escaped too, since Spark puts settings and environment variables in place of `${…}`, even in a literal. */
export const literal = (text: string | null): string =>
  text === null
    ? 'CAST(NULL AS STRING)'
    : `'${text.replace(/[\\']/g, '\\$&').replace(/[^ -~]|\$(?=\{)/g, escaped)}'`;

/** A name cannot escape `${`, so `SESSION_SETTINGS` also turns substitution off. */
export const quoted = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

/** Statements rely on these, whatever the cluster's own are. */
export const SESSION_SETTINGS = {
  'spark.sql.variable.substitute': 'false',
  'spark.sql.parser.escapedStringLiterals': 'false',
  'spark.sql.ansi.enabled': 'false',
  'spark.sql.caseSensitive': 'false',
};
