// A lesson, as `tools/lessons.ts` reads it from the manual.

/** Sentences, and what the manual says that they print. */
export interface Example {
  code: string;
  output: string;
}

export interface Exercise {
  /** The name that the answer must define. */
  name: string;
  answer: string;
  checks: Example[];
}

export type Section = { html: string } | { example: Example } | { exercise: Exercise };

export interface Lesson {
  /** The name of its file, without the number and the extension. */
  name: string;
  title: string;
  sections: Section[];
}
