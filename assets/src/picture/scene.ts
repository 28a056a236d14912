/** A picture as the engine describes it. */
export type Scene = Record<string, unknown>;
