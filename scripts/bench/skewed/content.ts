// The members and posts of the skewed forum, as an importer would bring them.

import { ROLE } from '../../../src/access/permissions.js';
import { DAY } from '../../../src/base/time.js';
import type { Key } from '../../../src/importers/writer/ledger.js';
import type { SourceMember } from '../../../src/importers/writer/members.js';
import type { SourcePost } from '../../../src/importers/writer/posts.js';
import type { SourceThread } from '../../../src/importers/writer/threads.js';
import { random, word, words } from '../prose.js';
import {
  BIGGEST_CATEGORY,
  CATEGORIES,
  MEMBERS,
  someMember,
  times,
  upTo,
  zipf,
  type Shape,
} from './shape.js';

const SPAN = 10 * 365 * DAY;
const memberKey = (id: number): Key => ['skewed:member', String(id)];

export function membersOf({ members }: Shape, password: string): SourceMember[] {
  return times(members, (at) => {
    const name = Object.keys(MEMBERS)[at] ?? `user${at + 1}`;
    return {
      key: memberKey(at + 1),
      displayName: at < 4 ? name : `${word(upTo(400))} ${word(at + 400)}`,
      handle: name,
      email: `${name}@example.org`,
      password,
      createdAt: new Date(Date.now() - SPAN * (1 - (at / members) ** 2)),
      roles: [[ROLE.ADMIN], [ROLE.MODERATOR]][at],
    };
  });
}

interface Plan extends Pick<SourceThread, 'place'> {
  length: number;
  /** How long ago it began and ended, in parts of the forum's age. */
  ages: [number, number];
}

/** A third of the conversations are the prolific member's. */
const someParty = (shape: Shape): Key[] =>
  [random() < 1 / 3 ? MEMBERS.prolific : upTo(shape.members), someMember(shape)].map(memberKey);

function plansOf(shape: Shape): Plan[] {
  const { posts, threads, inLongest } = shape;
  const long: Plan[] = [
    { place: BIGGEST_CATEGORY, length: inLongest, ages: [1, 0] },
    { place: BIGGEST_CATEGORY, length: inLongest / 2, ages: [0.9, 0] },
    {
      place: [MEMBERS.prolific, MEMBERS.admin, MEMBERS.moderator].map(memberKey),
      length: inLongest / 10,
      ages: [0.8, 0],
    },
  ];
  const others = times(threads - long.length, (at): Plan => {
    const age = 1 - (at + 1) / (threads - long.length + 1);
    return {
      place: at % 20 === 7 ? someParty(shape) : BIGGEST_CATEGORY - 1 + zipf(CATEGORIES),
      length: 1,
      ages: [age, age * (1 - 0.05 * random() ** 4)],
    };
  });
  const ranked = others
    .map((plan) => ({ plan, order: random() }))
    .sort((a, b) => a.order - b.order);
  let left = posts - [...long, ...others].reduce((sum, { length }) => sum + length, 0);
  // By Zipf's law, but for its first twenty ranks.
  for (; left > 0; left--) {
    const chosen = ranked[Math.floor(20 * (ranked.length / 20 + 1) ** random()) - 20];
    if (chosen) chosen.plan.length++;
  }
  return [...long, ...others];
}

function pollOf(shape: Shape, voters: number): SourcePost['poll'] {
  const options = times(4, (option) => ({
    text: `${option + 1} ${words(3)}`,
    votes: 0,
    voters: times(voters / 4, (at) => memberKey(shape.members - 4 * at - option)),
  }));
  return { question: words(6), maxChoices: 1, options };
}

function hiddenOf({ posts, reports }: Shape): SourcePost['hidden'] {
  const lot = random();
  return lot < reports / 2 / posts ? 'held' : lot > 0.99 ? 'removed' : undefined;
}

export function* postsOf(shape: Shape): Generator<SourcePost> {
  const end = Date.now() - DAY / 24;
  let id = 0;
  for (const [number, { place, length, ages }] of plansOf(shape).entries()) {
    const party = Array.isArray(place) ? place : undefined;
    const thread: SourceThread = {
      key: ['skewed:thread', String(number)],
      title: words(7),
      tags: party ? [] : times(upTo(4) - 1, () => `tag${zipf(shape.tags)}`),
      place,
    };
    for (let at = 0; at < length; at++) {
      const isProlific = ++id % (shape.posts / shape.ofProlific) === 1;
      const author = party?.[at % party.length];
      const age = ages[0] + ((ages[1] - ages[0]) * at) / length;
      const likes = id === 1 ? shape.members / 3 : random() < 0.3 ? zipf(8) : 0;
      const hasPoll = at === 0 && !party && number % 100 === 0;
      yield {
        key: ['skewed:post', String(id)],
        thread,
        body: `${words(40)}.\n\n${words(20)} **${words(2)}** ${words(25)}.`,
        createdAt: new Date(end - age * SPAN),
        author: { key: author ?? memberKey(isProlific ? MEMBERS.prolific : someMember(shape)) },
        hidden: party || id === 1 ? undefined : hiddenOf(shape),
        likers: times(party ? 0 : likes, (nth) =>
          memberKey(id === 1 ? nth + 5 : random() < 0.05 ? MEMBERS.prolific : someMember(shape)),
        ),
        poll: hasPoll ? pollOf(shape, id === 1 ? shape.members / 3 : 20) : undefined,
        isAnswer: !party && at === 2 && number % 5 === 4,
      };
    }
  }
}
