/** Other ways to write a path that begins with a drive letter. Every Windows shares drive C as C$. */
export function otherSpellings(path: string) {
  const onShare = `localhost\\${path.replace(':', () => '$')}`;
  return {
    'in upper case': path.toUpperCase(),
    'in lower case': path.toLowerCase(),
    'with forward slashes': path.replaceAll('\\', '/'),
    'on a share': `\\\\${onShare}`,
    'with a long path': `\\\\?\\${path}`,
    'with a long path on a share': `\\\\?\\UNC\\${onShare}`,
  };
}
