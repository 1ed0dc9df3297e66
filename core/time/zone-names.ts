// The names under which people look for a zone.

/** `Intl` lists these zones under names that the tz database has since replaced. */
const RENAMED: Record<string, string | undefined> = {
  'Africa/Asmera': 'Africa/Asmara',
  'America/Buenos_Aires': 'America/Argentina/Buenos_Aires',
  'America/Catamarca': 'America/Argentina/Catamarca',
  'America/Coral_Harbour': 'America/Atikokan',
  'America/Cordoba': 'America/Argentina/Cordoba',
  'America/Godthab': 'America/Nuuk',
  'America/Indianapolis': 'America/Indiana/Indianapolis',
  'America/Jujuy': 'America/Argentina/Jujuy',
  'America/Louisville': 'America/Kentucky/Louisville',
  'America/Mendoza': 'America/Argentina/Mendoza',
  'Asia/Calcutta': 'Asia/Kolkata',
  'Asia/Katmandu': 'Asia/Kathmandu',
  'Asia/Rangoon': 'Asia/Yangon',
  'Asia/Saigon': 'Asia/Ho_Chi_Minh',
  'Atlantic/Faeroe': 'Atlantic/Faroe',
  'Europe/Kiev': 'Europe/Kyiv',
  'Pacific/Enderbury': 'Pacific/Kanton',
  'Pacific/Ponape': 'Pacific/Pohnpei',
  'Pacific/Truk': 'Pacific/Chuuk',
};

/** An abbreviation leads to a region, since whoever says PST in July means the clocks of Los Angeles. */
const ALSO_CALLED: Record<string, string[] | undefined> = {
  'Africa/Johannesburg': ['SAST'],
  'Africa/Lagos': ['WAT'],
  'Africa/Maputo': ['CAT'],
  'Africa/Nairobi': ['EAT'],
  'America/Anchorage': ['AKST', 'AKDT', 'Alaska'],
  'America/Argentina/Buenos_Aires': ['ART'],
  'America/Chicago': ['CST', 'CDT', 'CT', 'Central'],
  'America/Denver': ['MST', 'MDT', 'MT', 'Mountain'],
  'America/Halifax': ['AST', 'ADT', 'Atlantic'],
  'America/Los_Angeles': ['PST', 'PDT', 'PT', 'Pacific'],
  'America/New_York': ['EST', 'EDT', 'ET', 'Eastern'],
  'America/Phoenix': ['MST', 'Arizona'],
  'America/Sao_Paulo': ['BRT', 'Brasilia'],
  'America/St_Johns': ['NST', 'NDT', 'Newfoundland'],
  'Asia/Bangkok': ['ICT'],
  'Asia/Dubai': ['GST'],
  'Asia/Hong_Kong': ['HKT'],
  'Asia/Jakarta': ['WIB'],
  'Asia/Jerusalem': ['IST', 'IDT', 'Israel'],
  'Asia/Karachi': ['PKT'],
  'Asia/Kathmandu': ['NPT'],
  'Asia/Kolkata': ['IST', 'India', 'Delhi', 'Mumbai'],
  'Asia/Manila': ['PHT'],
  'Asia/Seoul': ['KST', 'Korea'],
  'Asia/Shanghai': ['CST', 'China', 'Beijing'],
  'Asia/Singapore': ['SGT'],
  'Asia/Tokyo': ['JST', 'Japan'],
  'Australia/Adelaide': ['ACST', 'ACDT'],
  'Australia/Brisbane': ['AEST'],
  'Australia/Darwin': ['ACST'],
  'Australia/Perth': ['AWST'],
  'Australia/Sydney': ['AEST', 'AEDT'],
  'Europe/Athens': ['EET', 'EEST'],
  'Europe/Berlin': ['CET', 'CEST'],
  'Europe/Dublin': ['GMT', 'IST'],
  'Europe/Istanbul': ['TRT'],
  'Europe/Kyiv': ['EET', 'EEST'],
  'Europe/Lisbon': ['WET', 'WEST'],
  'Europe/London': ['GMT', 'BST'],
  'Europe/Moscow': ['MSK'],
  'Europe/Paris': ['CET', 'CEST'],
  'Pacific/Auckland': ['NZST', 'NZDT'],
  'Pacific/Honolulu': ['HST', 'Hawaii'],
};

export const modernZoneName = (name: string): string => RENAMED[name] ?? name;

export interface Region {
  name: string;
  /** Its abbreviations, other well-known names, and any former name. */
  otherNames: string[];
}

/** Every region that this runtime knows, by today's name. */
export function regions(): Region[] {
  const former = new Map(Object.entries(RENAMED).map(([old, name]) => [name, old.replace(/.*\//, '')]));
  const names = new Set(Intl.supportedValuesOf('timeZone').map(modernZoneName));
  names.delete('UTC');
  return [...names]
    .sort()
    .map((name) => ({ name, otherNames: [ALSO_CALLED[name] ?? [], former.get(name) ?? []].flat() }));
}
