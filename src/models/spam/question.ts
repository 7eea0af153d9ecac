// The owner's question, which people who cannot see a CAPTCHA can answer instead.

import { say } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { fold, truncate } from '../../content/text.js';
import { wordsIn } from '../../content/words.js';
import type { Settings } from '../site/settings.js';

const simplified = (text: string): string => wordsIn(text).join(' ') || fold(text);

/** Case, accents and punctuation do not matter. */
export function checkAnswer({ answers }: Settings, answer: string): void {
  const typed = simplified(truncate(answer, 2 * LIMITS.listEntry.max));
  if (!answers.some((right) => simplified(right) === typed))
    throw invalid({
      answer: say(
        typed
          ? 'That is not the answer that we expected. Please try again.'
          : 'Fill in this field.',
      ),
    });
}
