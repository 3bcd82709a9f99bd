// `#get-many` in browsers and edge workers, which have no addon and so leave every key to `get`.

export function lookUpTogether(_keys: unknown[], _map: unknown): number {
  return 0;
}
