export interface Message {
  sentence: string;
  /** What the user could try. */
  advice?: string;
}

export const say = (sentence: string, advice?: string): Message => ({ sentence, advice });
