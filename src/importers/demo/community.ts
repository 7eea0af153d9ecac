// An invented allotment society.

import { DRAWINGS } from './drawings.js';

export const SETTINGS = {
  name: 'Mill Lane Allotments',
  description: 'Forty plots, one tap and a great many opinions about slugs.',
};

export const PEOPLE = {
  maren: { displayName: 'Maren Holt', role: 'ADMIN' },
  tunde: { displayName: 'Tunde Afolabi', role: 'MODERATOR' },
  zoe: { displayName: 'Zoë Marchetti', role: 'USER' },
  lin: { displayName: 'Lin Xiaoyu 林小雨', role: 'USER' },
  owen: { displayName: 'Owen from plot 9', role: 'USER' },
  priya: { displayName: 'Priya Raman', role: 'USER' },
} as const;

/** General and Staff are there already. */
export const CATEGORIES: Record<string, string> = {
  Growing: 'Sowing, feeding, pests and harvests.',
  'Sheds and tools': 'Building, mending, lending and borrowing.',
};

/** The categories above stand under this one. */
export const HEADING = { name: 'On the plots', description: 'The work itself.' };

export const OWNERS_TEXTS = {
  welcome:
    '**Welcome to the allotments.** Say hello, ask anything, and have a look at [our rules](/rules).',
  about:
    'We are the people who keep the plots behind the old railway yard. Neighbours and the curious are welcome too.',
  rules: [
    '1. Be as kind here as you would be over the fence.',
    '2. Swaps and loans are welcome. Advertising is not.',
    '3. Ask before you post a picture of someone, or of their plot.',
  ].join('\n'),
};

export type Person = keyof typeof PEOPLE;

export const BIOS: Partial<Record<Person, string>> = {
  maren: 'Secretary of the society, and keeper of the key to the big shed.',
  owen: 'Leeks, mostly. I count things.',
  zoe: 'Plot 23. If it can be put on a timer, I have tried.',
};

export interface Extras {
  likedBy?: Person[];
  /** It takes the place of `PICTURE` in the text. */
  picture?: keyof typeof DRAWINGS;
  isAnswer?: boolean;
  /** The number of the post that it answers. */
  replyTo?: number;
  /** Each option, with those who voted for it. */
  poll?: { question: string; votes: Record<string, Person[]> };
}

export interface DemoThread {
  title: string;
  category: string;
  hoursAgo: number;
  pinned?: boolean;
  tags?: string[];
  posts: [author: Person, body: string, extras?: Extras][];
}

export const THREADS: DemoThread[] = [
  {
    title: 'New here? Say hello',
    category: 'General',
    hoursAgo: 700,
    pinned: true,
    posts: [
      [
        'maren',
        'Welcome. This forum replaces the notice board by the gate, which the rain kept editing.\n\nTell us **which plot** is yours and what you hope to grow. You can set your name and icon under [Preferences](/preferences).',
      ],
      [
        'owen',
        'Plot 9, eleven years. Mostly leeks. I have a wheelbarrow that anyone may borrow, provided it comes back with the wheel.',
        { likedBy: ['maren', 'lin'] },
      ],
      [
        'lin',
        '大家好! I have just taken over plot 22, which is bramble as far as I can see. The plan is pak choi and garlic chives, once I find the ground.',
      ],
      [
        'zoe',
        'Hello neighbour, I am on 23. There is a rhubarb crown somewhere under there, so go gently near the fence. :wave:',
        { replyTo: 3 },
      ],
    ],
  },
  {
    title: 'What actually works against slugs?',
    category: 'Growing',
    hoursAgo: 9,
    tags: ['pests', 'lettuce'],
    posts: [
      [
        'priya',
        'Twelve lettuces on Sunday, three on Monday. I would rather not use pellets, as we have a hedgehog. What has *really* worked for you?\n\n![Two rows of lettuces, of which three are whole](PICTURE)',
        { picture: 'lettuces.png', likedBy: ['lin'] },
      ],
      [
        'owen',
        'I kept count last spring, ten seedlings to a row:\n\n| Defence | Left after a week |\n| --- | ---: |\n| Nothing | 2 |\n| Eggshells | 2 |\n| Copper tape | 6 |\n| A torch at ten at night | 9 |\n\nThe eggshells seem to be ~~a barrier~~ a garnish.',
        { isAnswer: true, likedBy: ['zoe', 'tunde', 'maren', 'priya'] },
      ],
      [
        'tunde',
        '> A torch at ten at night\n\nThis, and a plank. Lay it on the path, turn it over in the morning, and they are all waiting underneath.',
        { replyTo: 2, likedBy: ['priya'] },
      ],
      ['priya', 'Plank is down. I will report back.'],
    ],
  },
  {
    title: 'A timer for the greenhouse drip line',
    category: 'Sheds and tools',
    hoursAgo: 30,
    tags: ['watering'],
    posts: [
      [
        'zoe',
        'The shared greenhouse now waters itself from the butt. It is a small board, a soil probe and this:\n\n```python\ndef water_if_dry(probe, valve):\n    # Tomatoes split if they swing from dry to soaked.\n    if probe.moisture() < 0.35:\n        valve.open(seconds=90)\n```\n\nIf it misbehaves, the red tap turns everything off.\n\n![Tomatoes in the greenhouse, with a hose from the water butt](PICTURE)\n\n- [x] Probe\n- [x] Valve\n- [ ] Float switch',
        { picture: 'greenhouse.png', likedBy: ['owen', 'maren'] },
      ],
      ['maren', 'Wonderful. What happens when the butt runs dry?'],
      ['zoe', 'It waters the tomatoes with optimism. A float switch is on order.'],
    ],
  },
  {
    title: 'Seed swap on the first Saturday of the month',
    category: 'General',
    hoursAgo: 60,
    posts: [
      [
        'tunde',
        'From ten until noon, in the big shed. Please bring:\n\n1. Spare seed, labelled with variety and year\n2. Envelopes\n3. A mug',
      ],
      ['lin', 'I can bring garlic chives and two kinds of mustard greens.'],
      ['priya', 'Coriander and fenugreek from me, and far too many runner beans.'],
    ],
  },
  {
    title: 'What shall we do with the grant?',
    category: 'General',
    hoursAgo: 20,
    posts: [
      [
        'maren',
        'The council has given us enough for one of these :tada: The winner of the heaviest marrow, by the way, is ||Owen, again||.',
        {
          poll: {
            question: 'What should we buy?',
            votes: {
              'A second tap': ['owen', 'lin', 'priya'],
              'A shredder': ['zoe'],
              'Two beehives': ['tunde'],
            },
          },
        },
      ],
      [
        'lin',
        'The tap. Plot 22 is ninety steps from the first one, and I have counted them often.',
      ],
    ],
  },
  {
    title: 'Is it too late to plant garlic?',
    category: 'Growing',
    hoursAgo: 120,
    posts: [
      ['lin', 'I have cleared my first two square metres. Have I missed my chance?'],
      [
        'owen',
        'If you can push a clove in with your thumb, plant it. It wants some weeks of cold to split into a bulb; without them you get one big round clove, which is still dinner.',
      ],
    ],
  },
  {
    title: 'Found: a hand fork with a green handle',
    category: 'Sheds and tools',
    hoursAgo: 200,
    posts: [
      [
        'priya',
        'It was in the compost bay, about a year deep. It is now hanging on the hook by the tap.',
      ],
    ],
  },
  {
    title: 'Waiting list and the two empty plots',
    category: 'Staff',
    hoursAgo: 48,
    posts: [
      [
        'maren',
        'Plots 4 and 31 are free from next month. Shall we halve them, so that four people get a start?',
      ],
      ['tunde', 'Yes. A whole plot is what made the last two give up.'],
    ],
  },
];
