// The smilies that phpBB, MyBB and SMF come with. A board's own stay as their codes.

const CODES = {
  '🙂': ':) :-) :smile:',
  '😉': ';) ;-) :wink:',
  '😃': ':D :-D :grin:',
  '😁': ';D :mrgreen:',
  '😆': ':lol: :))',
  '🙁': ':( :-( :sad:',
  '😢': ":cry: :'(",
  '😮': ':o :-o :eek:',
  '😳': ':shock: :oops: :blush: :-[',
  '😕': ':? :-? :???: :s :huh: ???',
  '🫤': ':-/ :-\\',
  '😎': '8) 8-) :cool:',
  '😛': ':P :-P :p :razz:',
  '😠': ':x :-x :mad: :@ >:(',
  '🤐': ':-X',
  '😐': ':| :-|',
  '🙄': ':roll: :rolleyes: ::)',
  '👿': ':evil:',
  '😈': ':twisted: >:D',
  '😇': ':angel: O:-)',
  '😘': ':-*',
  '😊': ':shy: ^-^',
  '😒': ':dodgy:',
  '😴': ':sleepy:',
  '🤢': ':sick:',
  '🤓': ':geek: :ugeek:',
  '👮': 'C:-)',
  '🧑‍🦱': 'O0',
  '❤️': ':heart:',
  '💡': ':idea:',
  '➡️': ':arrow:',
  '❗': ':!: :exclamation:',
  '❓': ':?:',
};

const EMOJI = new Map(
  Object.entries(CODES).flatMap(([emoji, codes]) => codes.split(' ').map((code) => [code, emoji])),
);

export const emojiFor = (code: string): string => EMOJI.get(code) ?? code;

/** For a board that does not mark its smilies. They count only where they stand alone. */
export function smiliesAmong(codes: string): (text: string) => string {
  const choices = codes.split(' ').map((code) => code.replace(/\W/g, '\\$&'));
  const pattern = new RegExp(String.raw`(?<!\S)(?:${choices.join('|')})(?![^\s.,!])`, 'g');
  return (text) => text.replace(pattern, emojiFor);
}
