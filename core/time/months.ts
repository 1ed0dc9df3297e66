/** English, German, French, Spanish, Italian, Portuguese, Dutch, the Scandinavian languages, Polish and Russian. */
const NAMES = [
  'january januar jänner janvier enero gennaio janeiro januari styczeń stycznia январь января',
  'february februar février febrero febbraio fevereiro februari luty lutego февраль февраля',
  'march märz mrz maerz mars marzo março maart mrt marts marzec marca март марта',
  'april avril abril aprile kwiecień kwietnia апрель апреля',
  'may mai mayo maggio maio mei maj maja май мая',
  'june juni juin junio giugno junho czerwiec czerwca июнь июня',
  'july juli juillet julio luglio julho lipiec lipca июль июля',
  'august août agosto augustus augusti sierpień sierpnia август августа',
  'september septembre septiembre settembre setembro wrzesień września сентябрь сентября',
  'october oktober octobre octubre ottobre outubro październik października октябрь октября',
  'november novembre noviembre novembro listopad listopada ноябрь ноября',
  'december dezember décembre diciembre dicembre dezembro desember grudzień grudnia декабрь декабря',
];

export const MONTHS = NAMES.map((names) => names.slice(0, 3));

/** A pattern for a word that may be a month's name, with its abbreviating point. */
export const MONTH_WORD = String.raw`[A-Za-zÀ-ɏЀ-ӿ]{3,12}\.?`;

/** Every name and its abbreviations, with and without accents. One that fits two months, such as `jui`, gives 0. */
const NUMBERS = new Map<string, number>();
NAMES.forEach((names, at) => {
  for (const name of `${names} ${names.normalize('NFD').replace(/\p{M}/gu, '')}`.split(' '))
    for (let length = 3; length <= name.length; length++) {
      const start = name.slice(0, length);
      NUMBERS.set(start, (NUMBERS.get(start) ?? at + 1) === at + 1 ? at + 1 : 0);
    }
});

/** 1 to 12, or 0 for a word that is no month. */
export const monthOf = (name: string): number =>
  NUMBERS.get((name.endsWith('.') ? name.slice(0, -1) : name).toLowerCase()) ?? 0;
