// What mail programs write around a reply, in the languages that they write it in.

/** A line without the Markdown that a mail's HTML was turned into. */
export function bare(line: string): string {
  return line
    .slice(0, 1000)
    .replace(/\]\([^()\s]*\)/g, '')
    .replace(/[\\*[\]\u200E\u200F\u202A-\u202E\uFEFF]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

const WROTE =
  /wrote|schrieb|écrit|escribió|escreveu|scritto|schreef|skrev|pisze|napisał|napsal|kirjoitti|yazdı|пишет|писал|写道|寫道|メッセージ|書きました|작성|كتب/i;
const ADDRESS = /<\s*\S+@\S+\s*>/;
/** "In 2019 the council wrote:" has only one. */
const TWO_NUMBERS = /\p{Nd}\P{Nd}+\p{Nd}/u;
const TIME_OR_YEAR = /\d[:.h]\d\d|20\d\d|\d\/\d\d?\/\d\d|[٠-٩]{4}/;

/**
 * How many of the last lines say who wrote the quotation below, as in "On Friday at 10:00, Ann wrote:".
 * Gmail wraps that line, and in Russian and Japanese it has an address and no verb.
 */
export function attributionLength(lines: string[]): number {
  if (!/[:：]$/.test(bare(lines.at(-1) ?? ''))) return 0;
  const endings = [1, 2, 3]
    .map((count) => lines.slice(-count).map(bare))
    .filter((ending) => ending.every(Boolean))
    .map((ending) => ending.join(' '));
  const dated = endings.findIndex(
    (text) =>
      TIME_OR_YEAR.test(text) &&
      ((WROTE.test(text) && TWO_NUMBERS.test(text)) || ADDRESS.test(text)),
  );
  if (dated >= 0) return dated + 1;
  const [last = ''] = endings;
  return WROTE.test(last) && (ADDRESS.test(last) || /\)/.test(last)) ? 1 : 0;
}

/** A line of the headers that Outlook copies, whatever its label's language. */
export const isHeaderLine = (line: string): boolean =>
  /^[\p{L}][\p{L} .-]{0,24}[:：]/u.test(bare(line));

const DISCLAIMER =
  /confiden[tc]i|vertraulich|intended (only|solely|recipient)|virus|конфиденциальн|保密|機密/i;

/** What a company's mail server adds at the very end. */
export const isDisclaimer = (text: string): boolean => DISCLAIMER.test(text);

/** A rule, or one with words such as "Original Message" in it. */
export const isSeparator = (line: string): boolean =>
  /^(_{8,}|-{3,}|-{2,} ?[^-]{4,40} ?-{2,})$/.test(bare(line));

const DEVICE =
  /iPhone|iPad|Android|Outlook|Galaxy|Samsung|Huawei|Yahoo|Proton ?Mail|Thunderbird|K-9|Windows|BlackBerry|(smart)?phone|mobile/i;
const SENT_FROM =
  /^(Sent (from|with|via)|Get Outlook|Von meinem .* gesendet|Gesendet (von|mit)|Outlook für|Envoyé (de|depuis|à partir|avec)|(Télécharger|Obtenir) Outlook|Enviado (desde|do|de|com)|(Obtener|Obter o) Outlook|Inviato da|Ver(stuurd|zonden) vanaf|Отправлено (с|из)|发自我的|获取 ?Outlook|從我的|iP\w+から送信|Outlook for \w+ を取得|أُرسلت من)/;

export function isSentFromLine(line: string): boolean {
  const text = bare(line).replace(/<?https?:\S+/, '');
  return text.length < 70 && SENT_FROM.test(text) && DEVICE.test(text) && !/[,?!]/.test(text);
}
